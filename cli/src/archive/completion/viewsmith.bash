# Source this file from ~/.bashrc or ~/.zshrc, with bin/ on the PATH.
source <(viewsmith completion)
