package dev.viewsmith.sql;

/**
 * SQL that viewsmith cannot read, or cannot be sure of. The message is a reason that a person can
 * act on.
 */
public final class Declined extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Declined(String reason) {
    super(reason, null, false, false);
  }
}
