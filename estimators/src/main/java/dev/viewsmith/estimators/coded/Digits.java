package dev.viewsmith.estimators.coded;

/** A code in every row, which can be one digit of a key of several. */
interface Digits {
  /** Returns a number that every code is below. */
  int codes();

  /**
   * Appends the codes of some rows of a block, in rising order, to their keys as one more digit.
   */
  void appendTo(long[] keys, int block, int[] indexes, int count);
}
