package dev.viewsmith.sql.table;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.TypeFamily;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * DuckDB's SQL for reading a table's files. The advisor and its exports share it, so they read
 * alike.
 */
public final class FileSql {
  /** What stands for a missing number or date. In text, these are text. */
  public static final List<String> MISSING = List.of("", "NA", "N/A", "NULL", "#N/A", "\\N");

  private static final Dialect DUCKDB = Dialect.DUCKDB;

  private FileSql() {}

  /** Returns a query for the table's rows, with their types. */
  public static String typed(Table table) {
    return table.holdsText()
        ? typed(table, "(" + untyped(table.parts()) + ")")
        : untyped(table.parts());
  }

  /** Returns a query that gives a relation of text columns the table's types. */
  public static String typed(Table table, String text) {
    return table.columns().stream()
        .map(column -> convert(column, "CAST") + " AS " + DUCKDB.name(column.name()))
        .collect(Collectors.joining(",\n  ", "SELECT\n  ", "\nFROM " + text));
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
        .mapToObj(i -> "fields[" + (i + 1) + "] AS " + DUCKDB.name(keys.get(i).strip()))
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

  /** Returns a text column without its padding, and NULL where it says that a value is missing. */
  public static String present(String column) {
    String trimmed = "trim(" + DUCKDB.name(column) + ")";
    return "CASE WHEN upper("
        + trimmed
        + ") NOT IN ("
        + MISSING.stream().map(DUCKDB::text).collect(Collectors.joining(", "))
        + ") THEN "
        + trimmed
        + " END";
  }

  /** Returns a text column as its type, through CAST or TRY_CAST. */
  public static String convert(TableColumn column, String cast) {
    if (column.family() == TypeFamily.TEXT) {
      return DUCKDB.name(column.name());
    }
    return cast + "(" + present(column.name()) + " AS " + column.type() + ")";
  }

  private static String files(List<String> files) {
    return files.stream()
        .map(file -> DUCKDB.text(literalGlob(file)))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** DuckDB takes every path for a glob. */
  public static String literalGlob(String file) {
    return file.replaceAll("[*?\\[]", "[$0]");
  }
}
