package dev.viewsmith.sources;

import dev.viewsmith.lattice.TableRef;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.table.FilePart;
import dev.viewsmith.sql.table.FileSql;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Brings one table's files into DuckDB. Text is parsed once, into a table of text columns. */
final class TableLoader {
  /** The schema of the text tables, where no user's table can be. */
  static final String SCHEMA = "viewsmith_scratch";

  private final DuckDb database;
  private final TableRef ref; private final TableFiles files;
  private final String name;

  TableLoader(DuckDb database, TableRef ref, TableFiles files, String name) {
    this.ref = ref;
    this.database = database;
    this.files = files;
    this.name = name;
  }

  /** Returns the relation that holds a table's text. */
  static String text(String table) {
    return SCHEMA + "." + Dialect.DUCKDB.name("text of " + table);
  }

  Table load() {
    try {
      return switch (files.format()) {
        case PARQUET -> parquet();
        case CSV -> csv();
        case JSON -> json();
      };
    } catch (Database.Refusal e) {
      throw unreadable(e);
    }
  }

  private Table parquet() {
    List<FilePart> parts =
        List.of(new FilePart(FilePart.Format.PARQUET, files.paths(), List.of(), null));
    Database.Rows heading = database.query(FileSql.untyped(parts) + " LIMIT 0");
    return new Table(files.location(), ref.option("schema").orElse(null), name, IntStream.range(0, heading.columns().size())
            .mapToObj(i -> new TableColumn(heading.columns().get(i), heading.types().get(i), null))
            .toList(),
        parts);
  }

  private Table csv() {
    List<FilePart> parts = new ArrayList<>();
    for (Path file : files.files()) {
      FilePart part = CsvSniffer.sniff(file);
      checkHeader(file, part.header(), parts.isEmpty() ? part.header() : parts.get(0).header());
      FilePart last = parts.isEmpty() ? null : parts.get(parts.size() - 1);
      if (last != null && last.withFiles(part.files()).equals(part)) {
        parts.set(
            parts.size() - 1,
            last.withFiles(Stream.concat(last.files().stream(), part.files().stream()).toList()));
      } else {
        parts.add(part);
      }
    }
    database.execute(
        "Reading " + files.location(),
        "CREATE TABLE " + text(name) + " AS " + FileSql.untyped(parts));
    return typed(parts, parts.get(0).header(), Set.of());
  }

  private static void checkHeader(Path file, List<String> header, List<String> first) {
    Set<String> names = new HashSet<>();
    for (String column : header) {
      if (!names.add(Words.fold(column))) {
        throw new InputException(file + " has two columns named '" + column + "'. Rename one.");
      }
    }
    if (!names.equals(first.stream().map(Words::fold).collect(Collectors.toSet()))) {
      throw new InputException(
          file
              + " has the columns "
              + String.join(", ", header)
              + ", but the table's first file has "
              + String.join(", ", first)
              + ".");
    }
  }

  private Table json() {
    String documents = SCHEMA + ".documents";
    database.execute(
        "Reading " + files.location(),
        "CREATE TABLE "
            + documents
            + " AS SELECT json FROM "
            + FileSql.documents(files.paths())
            + " WHERE json IS NOT NULL");
    JsonNode structure =
        structure(
            database
                .query("SELECT CAST(json_group_structure(json) AS VARCHAR) FROM " + documents)
                .rows()
                .get(0)
                .get(0));
    List<String> keys = structure.properties().stream().map(Map.Entry::getKey).toList();
    List<String> columns = keys.stream().map(String::strip).toList();
    checkHeader(files.files().get(0), columns, columns);
    database.execute(
        "CREATE TABLE "
            + text(name)
            + " AS "
            + FileSql.fields(keys, documents)
            + "; DROP TABLE "
            + documents);
    Set<String> strings =
        keys.stream()
            .filter(key -> structure.path(key).asText().equals("VARCHAR"))
            .map(String::strip)
            .collect(Collectors.toSet());
    return typed(
        List.of(new FilePart(FilePart.Format.JSON, files.paths(), keys, null)), columns, strings);
  }

  private JsonNode structure(@Nullable Object text) {
    try {
      JsonNode structure = new ObjectMapper().readTree(String.valueOf(text));
      if (!structure.isObject() || structure.isEmpty()) {
        throw new InputException(
            files.location()
                + " has no rows, or a line that is not a JSON object. Each line must be like"
                + " {\"store\": 1}.");
      }
      return structure;
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("DuckDB gave a structure that is not JSON", e);
    }
  }

  private Table typed(List<FilePart> parts, List<String> columns, Set<String> strings) {
    return new Table(files.location(), ref.option("schema").orElse(null), name, new ColumnTyper(database, text(name), ref).types(columns, strings),
        parts);
  }

  private InputException unreadable(Database.Refusal refusal) {
    String message = String.valueOf(refusal.getMessage());
    String file =
        find(message, "\n\\s*file = (.*)")
            .filter(path -> files.files().size() > 1)
            .orElse(files.location());
    String place =
        file + find(message, "CSV Error on Line: (\\d+)").map(line -> ", line " + line).orElse("");
    Matcher ragged =
        Pattern.compile("Expected Number of Columns: (\\d+) Found: (\\d+)").matcher(message);
    if (ragged.find()) {
      boolean more = Integer.parseInt(ragged.group(2)) > Integer.parseInt(ragged.group(1));
      return new InputException(
          place
              + ": the row has "
              + (more ? "more" : "fewer")
              + " fields than the header's "
              + ragged.group(1)
              + ": "
              + Words.brief(find(message, "Original Line: (.*)").orElse(""), 80)
              + "\nMend the row, or quote a field that holds the separator.",
          refusal);
    }
    if (message.contains("unterminated quote")) {
      return new InputException(
          place
              + ": a quoted field does not end where it should. Double any quote inside a quoted"
              + " field.",
          refusal);
    }
    if (message.contains("Invalid unicode")) {
      return new InputException(
          place + ": this is not UTF-8 text. Save the file as UTF-8.", refusal);
    }
    return new InputException("Cannot read " + place + ": " + refusal.brief(), refusal);
  }

  private static Optional<String> find(String message, String pattern) {
    return Pattern.compile(pattern)
        .matcher(message)
        .results()
        .findFirst()
        .map(found -> found.group(1));
  }
}
