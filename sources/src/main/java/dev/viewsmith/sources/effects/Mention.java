package dev.viewsmith.sources.effects;

/** A piece of SQL that may name something in a catalog. Its schema is not known. */
public record Mention(Kind kind, String text) {
  /** How it is written. */
  public enum Kind {
    /** Any name, which may be a table's, a view's or a type's. */
    NAME,
    /** A name before a parenthesis. */
    CALL,
    /** A name after a dot, where PostgreSQL reads {@code t.f} as {@code f(t)}. */
    FIELD,
    /** A run of symbols, which holds one operator or several. */
    OPERATOR,
    /** A string, which DuckDB takes for a table's name after FROM. */
    STRING
  }
}
