package dev.viewsmith.sql.parse;

/** Skips white space and comments, which nest. */
final class Blanks {
  private static final String SPACES = " \t\n\r\f\u000B";
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private Blanks() {}

  /**
   * Returns the position of the next token, or of a comment that is never closed.
   *
   * @param hive whether a backslash carries a comment on to the next line, and a hint does not nest
   */
  static int skip(String sql, int from, boolean hive) {
    int at = from;
    while (at < sql.length()) {
      int next = at;
      if (SPACES.indexOf(sql.charAt(at)) >= 0 || (at == 0 && sql.charAt(at) == BYTE_ORDER_MARK)) {
        next = at + 1;
      } else if (sql.startsWith("--", at)) {
        next = lineEnd(sql, at, hive);
      } else if (sql.startsWith("/*", at)) {
        next = commentEnd(sql, at, hive);
      }
      if (next == at) {
        break;
      }
      at = next;
    }
    return at;
  }

  private static int lineEnd(String sql, int start, boolean hive) {
    int at = start;
    while (at < sql.length() && sql.charAt(at) != '\n' && sql.charAt(at) != '\r') {
      at += hive && sql.startsWith("\\\n", at) ? 2 : 1;
    }
    return at;
  }

  private static int commentEnd(String sql, int start, boolean hive) {
    int open = 1;
    int at = start + 2;
    while (open > 0 && at < sql.length()) {
      int step =
          sql.startsWith("*/", at)
              ? -1
              : sql.startsWith("/*", at) && !(hive && sql.startsWith("/*+", at)) ? 1 : 0;
      open += step;
      at += step == 0 ? 1 : 2;
    }
    return open == 0 ? at : start;
  }
}
