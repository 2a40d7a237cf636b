package dev.viewsmith.estimators.coded;

/** A level whose value a fact has from the dimension's row that it reaches. */
final class JoinedColumn extends LevelColumn {
  final JoinedRows rows;
  final CodedColumn values;

  JoinedColumn(JoinedRows rows, CodedColumn values) {
    this.rows = rows;
    this.values = values;
  }

  @Override
  int get(int row) {
    return values.get(rows.places().get(row));
  }

  @Override
  public int codes() {
    return values.codes();
  }

  @Override
  int usedCodes() {
    return values.usedCodes();
  }

  @Override
  int width() {
    return values.width();
  }

  @Override
  void readHashes(int block, long[] out) {
    values.hashesAt(out, rows.places().readAll(block, out));
  }

  @Override
  public void appendTo(long[] keys, int block, int[] indexes, int count) {
    for (int i = 0; i < count; i++) {
      keys[i] = keys[i] * values.codes() + get(block * CodedColumn.BLOCK + indexes[i]);
    }
  }
}
