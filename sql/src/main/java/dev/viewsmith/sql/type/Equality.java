package dev.viewsmith.sql.type;

/** How alike two equal values are. A view keeps one of them to stand for all. */
public enum Equality {
  /** Nothing tells them apart. */
  IDENTICAL,
  /** They are one value in two spellings, as 1.0 and 1.00 are, or 0 and -0. */
  SAME_VALUE,
  /** A reader would call them different, as 'Acme' and 'ACME', or '1 day' and '24 hours'. */
  FOLDED
}
