package dev.viewsmith.sql.ir;

/** Carries a {@link Decline} out of the rule that made it. */
public final class Declined extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Decline decline;

  public Declined(Decline decline) {
    super(decline.reason(), null, false, false);
    this.decline = decline;
  }

  public Declined(Cause cause, String reason) {
    this(new Decline(cause, reason, null));
  }

  public Declined(Cause cause, String reason, Span at) {
    this(new Decline(cause, reason, at));
  }

  public Declined(Cause cause, String reason, Expr subject) {
    this(new Decline(cause, reason, null, subject));
  }

  public Decline decline() {
    return decline;
  }
}
