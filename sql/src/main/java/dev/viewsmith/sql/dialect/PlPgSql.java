package dev.viewsmith.sql.dialect;

import java.util.Collection;
import java.util.stream.Collectors;

/** Writes the pieces of PostgreSQL's anonymous code blocks. */
record PlPgSql(Dialect dialect) {
  /** Returns a DO statement, in dollar quotes that its body does not hold. */
  static String block(String body) {
    String quote = "$viewsmith$";
    while (body.contains(quote)) {
      quote = "$_" + quote.substring(1);
    }
    return "DO " + quote + "\n" + body.strip() + "\n" + quote;
  }

  /**
   * Returns the lines that stop a block if a query has rows. The query is not indented, since a
   * literal may span its lines.
   */
  String stopIf(String query, String message) {
    return "  IF EXISTS ("
        + query
        + ") THEN\n    RAISE EXCEPTION USING MESSAGE = "
        + dialect.text(message)
        + ";\n  END IF;\n";
  }

  /** Returns an array of texts, each read as a type. */
  String array(Collection<String> values, String type) {
    return values.stream()
        .map(dialect::text)
        .collect(Collectors.joining(", ", "ARRAY[", "]::" + type + "[]"));
  }

  String columns(Ddl.Index index) {
    return index.columns().stream().map(dialect::quoted).collect(Collectors.joining(", "));
  }

  String relations(Collection<String> relations) {
    return array(relations, "regclass");
  }
}
