package dev.viewsmith.sources;

import java.util.Optional;
import dev.viewsmith.sql.TypeFamily;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.table.FileSql;
import dev.viewsmith.sql.table.TableColumn;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a text file can spell the values of a type.
 *
 * @param pattern what every value must match, in the syntax that Java and DuckDB share
 */
record Spelling(String type, @Nullable String format, Pattern pattern) {
  /** A whole number has no leading zero: 007 is a code. */
  private static final String WHOLE = "(0|[1-9]\\d*)";

  private static final String DAY = "\\d{4}-\\d{2}-\\d{2}";
  private static final String TIME = "[ T]\\d{2}:\\d{2}(:\\d{2}(\\.\\d+)?)?";

  /** In the order in which they are tried. A column that fits none is text. */
  static final List<Spelling> ALL =
      List.of(
          of("BIGINT", null, "-?" + WHOLE),
          of("DECIMAL(38,0)", null, "-?" + WHOLE),
          // A double holds 15 digits, so longer amounts are tried as exact decimals first.
          of(
              "DOUBLE",
              null,
              "-?((0|[1-9]\\d{0,11})(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?|NaN|-?[Ii]nf(inity)?"),
          of("DECIMAL(38,10)", null, "-?(" + WHOLE + "(\\.\\d{0,10})?|\\.\\d{1,10})"),
          of("DOUBLE", null, "-?(" + WHOLE + "\\.\\d*|0|[1-9]\\d{0,14}|\\.\\d+)([eE][+-]?\\d+)?"),
          of("BOOLEAN", null, "(?i)true|false"),
          of("DATE", null, DAY),
          of("TIMESTAMP", null, DAY + "(" + TIME + ")?"),
          of("TIMESTAMPTZ", null, DAY + "(" + TIME + " ?(Z|UTC|[+-]\\d{2}(:?\\d{2})?)?)?"));

  private static Spelling of(String type, @Nullable String format, String pattern) {
    return new Spelling(type, format, Pattern.compile(pattern));
  }

  /** Returns the spellings that a column may have, given what the cube file says of it. */
  static List<Spelling> declaredAs(Optional<String> declared) {
    Optional<DeclaredType> type = declared.map(text -> Words.choose("column type", text, List.of(DeclaredType.values()), DeclaredType::toString));
    return ALL.stream().filter(spelling -> type.isEmpty() || type.equals(DeclaredType.of(TypeFamily.of(spelling.type())))).toList();
  }

  TableColumn column(String name) {
    return new TableColumn(name, type, format);
  }

  /** Returns a condition that holds for a value which is missing or spelt in this way. */
  String fits(String name) {
    
    String column = Dialect.DUCKDB.name(name);
    // Most values of a number column are as DuckDB prints them, which is far quicker to test.
    String quick =
        type.equals("BIGINT") && format == null
            ? " WHEN CAST(TRY_CAST(" + column + " AS BIGINT) AS VARCHAR) = " + column + " THEN true"
            : "";
    return "CASE"
        + quick
        + " WHEN " + FileSql.isPresent(name) + " THEN regexp_full_match(trim(" + column + "), " + Dialect.DUCKDB.text(pattern.pattern()) + ") AND "
        + FileSql.convert(column(name)) + " IS NOT NULL ELSE true END";
  }
}
