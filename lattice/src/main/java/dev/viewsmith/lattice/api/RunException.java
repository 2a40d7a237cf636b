package dev.viewsmith.lattice.api;

/** A failure that is not the input's fault, such as a full disk. The message is for the user. */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RunException(String message) {
    super(message);
  }

  public RunException(String message, Throwable cause) {
    super(message, cause);
  }
}
