package dev.viewsmith.advisor;

import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Span;

/**
 * Why a SELECT is left alone.
 *
 * @param cause one of a few kinds, such as "missing-level"; the manual lists them
 * @param text a clause about the query, such as "it returns single rows"
 * @param cure what would let a view answer it
 * @param line where in the statement, counted from 1, or 0 where it is about the whole; likewise
 *     {@code column}
 */
public record Reason(String cause, String text, String cure, int line, int column) {
  static Reason of(Decline decline, String sql) {
    Span at = decline.at();
    String before = at == null ? "" : sql.substring(0, Math.min(at.start(), sql.length()));
    return new Reason(
        decline.cause().toString(),
        decline.reason(),
        decline.cause().cure(),
        at == null ? 0 : 1 + (int) before.chars().filter(c -> c == '\n').count(),
        at == null ? 0 : 1 + before.codePointCount(before.lastIndexOf('\n') + 1, before.length()));
  }

  /** Returns it as sentences: why, where, and the cure. */
  @Override
  public String toString() {
    return (text + (line == 0 ? "" : " (line " + line + ", column " + column + ")") + ". " + cure)
        .strip();
  }
}
