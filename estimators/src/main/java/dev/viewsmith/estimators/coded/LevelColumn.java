package dev.viewsmith.estimators.coded;

/** One level's value in every fact row, as a code. */
public abstract sealed class LevelColumn implements Digits permits CodedColumn, JoinedColumn {
  LevelColumn() {}

  abstract int get(int row);

  /** Returns how many different codes the rows have. */
  abstract int usedCodes();

  /** Returns the bytes of a value. */
  abstract int width();

  /** Gives the hash of the value in each row of a block. */
  abstract void readHashes(int block, long[] out);
}
