package dev.viewsmith.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.write.FileSql;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * The folder that an example is being written to. Tables end up as Parquet, or in a DuckDB file.
 */
public final class ExampleFolder {
  private static final int ROWS_PER_REPORT = 1 << 14;

  private final Path folder;
  private final DuckDb database;
  private final Progress progress;

  ExampleFolder(Path folder, DuckDb database, Progress progress) {
    this.folder = folder;
    this.database = database;
    this.progress = progress;
  }

  void text(String file, String text) throws IOException {
    Files.writeString(folder.resolve(file), text);
  }

  /** Copies one of this module's resources. */
  void resource(String resource, String file) throws IOException {
    try (InputStream in = requireNonNull(ExampleFolder.class.getResourceAsStream(resource))) {
      Files.copy(in, folder.resolve(file));
    }
  }

  /** Returns the text of one of this module's resources. */
  static String read(String resource) throws IOException {
    try (InputStream in = requireNonNull(ExampleFolder.class.getResourceAsStream(resource))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Writes a DuckDB file, with the tables that a script makes. */
  void database(String file, String script) {
    database.execute(
        "ATTACH " + Dialects.DUCKDB.text(folder.resolve(file).toString()) + " AS made; USE made");
    for (String statement : script.strip().split(";\n", -1)) {
      database.execute("Making " + file, statement);
    }
    database.execute("USE memory; DETACH made");
  }

  /** Writes a table from JSON Lines. */
  void table(String name, InputStream jsonLines) throws IOException {
    Path source = folder.resolve(name + ".jsonl");
    Files.copy(jsonLines, source);
    convert(name, source, "read_json(%s, sample_size = -1)");
  }

  /**
   * Writes a table from about {@code count} items.
   *
   * @param columns a name and a type for each column, as in {@code "id INTEGER"}
   */
  <T> void table(
      String name, List<String> columns, Iterable<T> items, long count, Function<T, List<?>> fields)
      throws IOException {
    Path source = folder.resolve(name + ".csv");
    Task task = Task.start(progress, "Making " + name, count);
    try (CSVPrinter out = new CSVPrinter(Files.newBufferedWriter(source), CSVFormat.RFC4180)) {
      long rows = 0;
      for (T item : items) {
        out.printRecord(fields.apply(item));
        if (++rows % ROWS_PER_REPORT == 0) {
          task.advance(ROWS_PER_REPORT);
        }
      }
    }
    task.advance(count);
    String types =
        columns.stream()
            .map(column -> "'" + column.replaceFirst(" ", "': '") + "'")
            .collect(Collectors.joining(", "));
    convert(
        name,
        source,
        "read_csv(%s, header = false, auto_detect = false, columns = {" + types + "})");
  }

  private void convert(String name, Path source, String reader) throws IOException {
    database.execute(
        "Packing " + name,
        "COPY (FROM "
            + reader.formatted(Dialects.DUCKDB.text(FileSql.literalGlob(source.toString())))
            + ") TO "
            + Dialects.DUCKDB.text(folder.resolve(name + ".parquet").toString()));
    Files.delete(source);
  }
}
