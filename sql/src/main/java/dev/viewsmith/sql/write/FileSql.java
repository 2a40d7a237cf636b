package dev.viewsmith.sql.write;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.table.FilePart;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * DuckDB's SQL for reading a table's files. The advisor and its exports share it, so they read
 * alike.
 */
public final class FileSql {
  /** What stands for a missing number or date. In text, these are text. */
  public static final List<String> MISSING = List.of("", "NA", "N/A", "NULL", "#N/A", "\\N");

  private static final Dialect DUCKDB = Dialects.DUCKDB;

  private FileSql() {}

  /** Returns a query for the table's rows, with their types. */
  public static String typed(Table table) {
    return table.holdsText()
        ? typed(
            table,
            "("
                + untyped(table.parts())
                + ")"
                + emptyRows(table.parts()).map(empty -> "\nWHERE NOT " + empty).orElse(""),
            DUCKDB,
            FileSql::convertStrictly)
        : untyped(table.parts());
  }

  /**
   * Returns a query that gives the table's types to a relation of text whose every value is known
   * to fit.
   */
  public static String typed(Table table, String text, Dialect dialect) {
    return typed(table, text, dialect, column -> convert(column, dialect));
  }

  private static String typed(
      Table table, String text, Dialect dialect, Function<TableColumn, String> conversion) {
    return table.columns().stream()
        .map(column -> conversion.apply(column) + " AS " + dialect.quoted(column.name()))
        .collect(Collectors.joining(",\n  ", "SELECT\n  ", "\nFROM " + text));
  }

  /**
   * Returns a condition for rows of delimited text that are only separators. With one column, an
   * empty row is a NULL.
   */
  public static Optional<String> emptyRows(List<FilePart> parts) {
    FilePart part = parts.get(0);
    return part.format() != FilePart.Format.CSV || part.header().size() < 2
        ? Optional.empty()
        : Optional.of(
            part.header().stream()
                .map(DUCKDB::quoted)
                .collect(Collectors.joining(", ", "(coalesce(", ") IS NULL)")));
  }

  /** Returns a query for the rows as the files hold them: all text, unless they are Parquet. */
  public static String untyped(List<FilePart> parts) {
    return parts.stream().map(FileSql::read).collect(Collectors.joining("\nUNION ALL BY NAME "));
  }

  private static String read(FilePart part) {
    return switch (part.format()) {
      case PARQUET ->
          "SELECT * FROM read_parquet(" + files(part.files()) + ", union_by_name = true)";
      case JSON -> fields(part.header(), documents(part.files()));
      case CSV -> csv(part, requireNonNull(part.layout()));
    };
  }

  private static String csv(FilePart part, FilePart.CsvLayout layout) {
    return "SELECT * FROM read_csv("
        + files(part.files())
        + ", auto_detect = false, header = false, skip = "
        + layout.skip()
        + ", delim = "
        + DUCKDB.text(layout.separator())
        + ", quote = '\"', escape = '\"', strict_mode = true, hive_partitioning = false, columns = "
        + part.header().stream()
            .map(name -> DUCKDB.text(name) + ": 'VARCHAR'")
            .collect(Collectors.joining(", ", "{", "})"));
  }

  /** Returns the relation of the files' JSON documents, in a column {@code json}. */
  public static String documents(List<String> files) {
    return "read_json_objects(" + files(files) + ", format = 'auto', hive_partitioning = false)";
  }

  /** Returns a query for some fields of a relation of JSON documents, as text. */
  public static String fields(List<String> keys, String documents) {
    String pointers =
        keys.stream()
            .map(key -> DUCKDB.text("/" + key.replace("~", "~0").replace("/", "~1")))
            .collect(Collectors.joining(", "));
    return IntStream.range(0, keys.size())
        .mapToObj(i -> "fields[" + (i + 1) + "] AS " + DUCKDB.quoted(keys.get(i).strip()))
        .collect(
            Collectors.joining(
                ", ",
                "SELECT ",
                " FROM (SELECT json_extract_string(json, ["
                    + pointers
                    + "]) AS fields FROM "
                    + documents
                    + ")"));
  }

  /**
   * Returns a condition that is true where a text column holds something other than a missing
   * value.
   */
  public static String isPresent(String column, Dialect dialect) {
    return "upper(trim("
        + dialect.quoted(column)
        + ")) NOT IN ("
        + MISSING.stream().map(dialect::text).collect(Collectors.joining(", "))
        + ")";
  }

  /** Returns a text column as its type, and NULL where a value is not of that type. */
  public static String convert(TableColumn column, Dialect dialect) {
    String name = dialect.quoted(column.name());
    String format = column.format();
    if (column.family() == TypeFamily.TEXT) {
      return name;
    }
    String value = name;
    if (format != null && column.family().isNumber()) {
      value =
          "translate(trim("
              + name
              + "), "
              + dialect.text(format.charAt(5) + thousands(format))
              + ", '.')";
    } else if (format != null) {
      Stream<String> patterns =
          (column.type().equals("DATE")
                  ? Stream.of("")
                  : Stream.of(
                      " %H:%M:%S", " %H:%M", "", " %H:%M:%S.%f", " %I:%M:%S %p", " %I:%M %p"))
              .map(clock -> format + clock);
      value =
          SqlWriter.quoting(dialect)
              .write(
                  dialect.parseTime(
                      Exprs.call("trim", new Expr.Column("", column.name(), SqlTypes.TEXT)),
                      patterns.toList()));
    }
    return "TRY_CAST(" + value + " AS " + dialect.type(PortableTypes.read(column.type())) + ")";
  }

  /** Returns the characters that stand between the thousands of a sample number such as 1,234.5. */
  public static String thousands(String format) {
    return format.charAt(1) == ' ' ? " \u00A0\u202F" : format.substring(1, 2);
  }

  /**
   * The same for files that may have changed since: a value that is not missing and does not fit is
   * an error.
   */
  private static String convertStrictly(TableColumn column) {
    String name = DUCKDB.quoted(column.name());
    if (column.family() == TypeFamily.TEXT) {
      return name;
    }
    String fits =
        convert(column, DUCKDB)
            + " IS NOT NULL"
            + (column.family() == TypeFamily.INTEGER && column.format() == null
                ? " AND NOT contains(" + name + ", '.')"
                : "");
    return "CASE WHEN "
        + fits
        + " THEN "
        + convert(column, DUCKDB)
        + " WHEN "
        + isPresent(column.name(), DUCKDB)
        + " THEN error("
        + DUCKDB.text(column.name() + " is not " + column.type() + ": ")
        + " || "
        + name
        + ") END";
  }

  private static String files(List<String> files) {
    return files.stream()
        .map(
            file ->
                DUCKDB.text(
                    file.startsWith(FilePart.GLOB)
                        ? file.substring(FilePart.GLOB.length())
                        : literalGlob(file)))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** DuckDB takes every path for a glob. */
  public static String literalGlob(String file) {
    return file.replaceAll("[*?\\[]", "[$0]");
  }
}
