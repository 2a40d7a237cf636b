package dev.viewsmith.lattice.api;

/** A mistake in the input. The message is written for the user: it names the cause and the fix. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
