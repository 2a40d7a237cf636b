package dev.viewsmith.sql;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * SQL that viewsmith cannot read, or cannot be sure of. The message is a reason that a person can
 * act on.
 */
public final class Declined extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Expr missingColumn;

  public Declined(String reason) {
    this(reason, null);
  }

  public Declined(String reason, @Nullable Expr missingColumn) {
    super(reason, null, false, false);
    this.missingColumn = missingColumn;
  }

  /** Returns the column that the cube would need as a level, where that is the reason. */
  public Optional<Expr> missingColumn() {
    return Optional.ofNullable(missingColumn);
  }
}
