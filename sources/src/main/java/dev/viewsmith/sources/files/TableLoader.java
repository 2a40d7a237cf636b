package dev.viewsmith.sources.files;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sources.text.CleanCopy;
import dev.viewsmith.sources.text.CsvSniffer;
import dev.viewsmith.sources.text.TextFiles;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.FilePart;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.FileSql;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Brings one table's files into DuckDB. Text is parsed once, into a table of text columns. */
final class TableLoader {
  /** The schema of the text tables, where no user's table can be. */
  static final String SCHEMA = "viewsmith_scratch";

  private final DuckDb database;
  private final TableRef ref;
  private final TableFiles files;
  private final String name;
  private final List<String> found = new ArrayList<>();

  TableLoader(DuckDb database, TableRef ref, TableFiles files, String name) {
    this.ref = ref;
    this.database = database;
    this.files = files;
    this.name = name;
  }

  /** Returns the relation that holds a table's text. */
  static String text(String table) {
    return SCHEMA + "." + Dialects.DUCKDB.quoted("text of " + table);
  }

  Table load() {
    try {
      return switch (files.format()) {
        case PARQUET -> parquet();
        case CSV -> csv();
        case JSON -> json();
      };
    } catch (Database.Refusal e) {
      throw new InputException("Cannot read " + files.location() + ": " + e.brief(), e);
    }
  }

  private Table parquet() {
    List<FilePart> parts =
        List.of(new FilePart(FilePart.Format.PARQUET, files.paths(), List.of(), null));
    Database.Rows heading = database.query(FileSql.untyped(parts) + " LIMIT 0");
    return new Table(
        files.location(), ref.option("schema").orElse(null), name, heading.tableColumns(), parts);
  }

  private Table csv() {
    List<FilePart> parts = new ArrayList<>();
    for (Path file : files.files()) {
      FilePart part = new CsvSniffer(file, ref).sniff();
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
    try {
      read(parts);
    } catch (Database.Refusal e) {
      // DuckDB takes neither mixed line ends nor a code page that shows only late. A copy mends
      // those, or names the bad row.
      parts.replaceAll(this::copied);
      read(parts);
    }
    FilePart.CsvLayout layout = requireNonNull(parts.get(0).layout());
    found.addAll(
        Stream.of(
                layout.encoding().equals("UTF-8") ? "" : layout.encoding(),
                layout.separator().matches("[,\t]")
                    ? ""
                    : "'" + layout.separator() + "' between fields",
                layout.skip() > 1
                    ? Words.count(layout.skip() - 1L, "row") + " above the header"
                    : "")
            .filter(note -> !note.isEmpty())
            .toList());
    FileSql.emptyRows(parts)
        .ifPresent(
            empty -> {
              long rows =
                  database
                      .query("SELECT count(*) FROM " + text(name) + " WHERE " + empty)
                      .number(0)
                      .longValue();
              if (rows > 0) {
                database.execute("DELETE FROM " + text(name) + " WHERE " + empty);
                found.add(Words.count(rows, "empty row") + " left out");
              }
            });
    database
        .query("FROM " + text(name) + " WHERE rowid = (SELECT max(rowid) FROM " + text(name) + ")")
        .rows()
        .stream()
        .filter(
            row -> String.valueOf(row.get(0)).matches("(?i)\\s*((grand )?totals?|sum|summe):?\\s*"))
        .forEach(
            row ->
                database
                    .progress()
                    .note(
                        "Warning: the last row of "
                            + files.location()
                            + " looks like a total. It is read as a row like any other, so remove"
                            + " it if it is one."));
    return typed(parts, parts.get(0).header(), Set.of());
  }

  private void read(List<FilePart> parts) {
    Path copies = database.scratch().resolve("copies");
    database.execute(
        "Reading " + files.location(),
        "CREATE TABLE "
            + text(name)
            + " AS "
            + FileSql.untyped(
                parts.stream()
                    .map(part -> CleanCopy.of(part, copies, database.progress()))
                    .toList()));
    Disk.deleteTree(copies);
  }

  private FilePart copied(FilePart part) {
    FilePart.CsvLayout layout = requireNonNull(part.layout());
    boolean codePage =
        ref.option("encoding").isEmpty()
            && !layout.copied()
            && part.files().size() == 1
            && TextFiles.isCodePage(Path.of(part.files().get(0)));
    return new FilePart(
        part.format(),
        part.files(),
        part.header(),
        new FilePart.CsvLayout(
            layout.separator(),
            layout.skip(),
            codePage ? TextFiles.WINDOWS.name() : layout.encoding(),
            layout.sheet(),
            true));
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
    ColumnTyper typer =
        new ColumnTyper(
            database,
            text(name),
            ref,
            parts.stream()
                .anyMatch(
                    part -> part.layout() != null && part.layout().separator().startsWith(";")));
    Table table =
        new Table(
            files.location(),
            ref.option("schema").orElse(null),
            name,
            typer.types(columns, strings),
            parts);
    found.addAll(typer.found);
    if (!found.isEmpty()) {
      database
          .progress()
          .note("Read " + files.location() + " with " + String.join(", ", found) + ".");
    }
    return table;
  }
}
