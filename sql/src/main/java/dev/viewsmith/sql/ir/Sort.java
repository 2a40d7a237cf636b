package dev.viewsmith.sql.ir;

/** A sort key. */
public record Sort(Expr key, boolean descending, Nulls nulls) {
  /** Where NULL sorts. */
  public enum Nulls {
    DEFAULT,
    FIRST,
    LAST
  }

  public Sort withKey(Expr other) {
    return new Sort(other, descending, nulls);
  }
}
