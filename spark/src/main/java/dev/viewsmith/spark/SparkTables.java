package dev.viewsmith.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.files.ColumnTyper;
import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sources.files.TableFiles;
import dev.viewsmith.sources.text.CsvSniffer;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.FilePart;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.FileSql;
import dev.viewsmith.sql.write.StarSql;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Reads one table on Spark: Parquet, delimited text or a table of the catalog. Text gets the types
 * that the embedded engine would give it.
 */
record SparkTables(SparkDatabase database, Path folder, TableRef ref) {
  /**
   * A joined table of up to this many bytes is sent to every executor, so that no fact row is
   * shuffled.
   */
  private static final long MOST_BROADCAST_BYTES = 1L << 28;

  private static final int HEAD_BYTES = 1 << 18;

  private static String raw(String table) {
    return Dialects.SPARK.quoted("viewsmith_raw_" + table);
  }

  Table load() {
    try {
      return database.run("Reading " + ref.location(), this::read);
    } catch (Database.Refusal e) {
      throw new InputException("Cannot read " + ref.location() + " on Spark: " + e.brief(), e);
    }
  }

  private Table read() throws IOException {
    String location = ref.location();
    boolean remote = location.matches("\\w{2,}:/.*");
    if (Locations.isCatalogName(folder, location)) {
      if (!database.spark().catalog().tableExists(location)) {
        throw new InputException(
            "There is no file "
                + location
                + " in "
                + folder
                + ", and no such table in Spark's catalog.");
      }
      List<String> steps = List.of(location.split("\\.", -1));
      Table table =
          typed(
              database.spark().table(location),
              ref.option("name").orElse(steps.get(steps.size() - 1)),
              List.of());
      // Exports and rewrites must name its database, unless the cube gives it a name of its own.
      Placement placement =
          ref.option("name").isPresent()
              ? null
              : Dialects.SPARK.describe(table, database::texts).placement();
      return placement == null || (steps.size() == 1 && placement.bare()) || steps.size() > 2
          ? table
          : new Table(location, placement.schema(), table.name(), table.columns(), List.of());
    }
    List<String> files =
        remote
            ? List.of(
                database
                    .spark()
                    .read()
                    .option("recursiveFileLookup", true)
                    .text(location)
                    .inputFiles())
            : TableFiles.find(folder, location).files().stream().map(Path::toString).toList();
    if (files.isEmpty() || files.get(0).matches("(?i).*\\.(jsonl?|ndjson|xls[xm])(\\.gz)?")) {
      throw new InputException(
          "Spark reads Parquet, CSV and catalog tables, and " + location + " is none of those.");
    }
    if (new String(head(files.get(0)), 0, 4, UTF_8).equals("PAR1")) {
      String whole = remote ? location : folder.resolve(location).normalize().toString();
      return typed(
          database
              .spark()
              .read()
              .option("mergeSchema", true)
              .parquet(
                  remote || new File(whole).isDirectory()
                      ? new String[] {whole}
                      : files.toArray(String[]::new)),
          ref.name(),
          List.of(new FilePart(FilePart.Format.PARQUET, files, List.of(), null)));
    }
    return text(files);
  }

  private Table typed(Dataset<Row> rows, String name, List<FilePart> parts) {
    rows.createOrReplaceTempView(raw(name));
    return new Table(ref.location(), null, name, SparkDatabase.heading(rows).tableColumns(), parts);
  }

  private byte[] head(String file) throws IOException {
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(file);
    FileSystem system = path.getFileSystem(database.spark().sparkContext().hadoopConfiguration());
    try (InputStream raw = system.open(path);
        InputStream in = file.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      byte[] head = in.readNBytes(HEAD_BYTES);
      if (head.length < 4) {
        throw new InputException(file + " has no rows.");
      }
      return head;
    }
  }

  private Table text(List<String> files) throws IOException {
    Map<FilePart, List<String>> alike = new LinkedHashMap<>();
    boolean multiLine = false;
    for (String file : files) {
      byte[] head = head(file);
      FilePart part =
          new CsvSniffer(Path.of(file.replaceFirst("^\\w{2,}:/*", "/")), ref).sniff(head);
      if (requireNonNull(part.layout()).copied()) {
        throw new InputException(
            "Spark reads only UTF-8 text whose first line is its header, and "
                + file
                + " is not. Save it so, or leave out --spark.");
      }
      alike.computeIfAbsent(part.withFiles(List.of()), unused -> new ArrayList<>()).add(file);
      // A file whose fields hold line breaks cannot be split among tasks.
      multiLine |=
          new String(head, UTF_8)
              .lines()
              .limit(1000)
              .anyMatch(line -> line.chars().filter(c -> c == '"').count() % 2 == 1);
    }
    List<FilePart> parts =
        alike.entrySet().stream().map(part -> part.getKey().withFiles(part.getValue())).toList();
    Map<String, String> options =
        Map.of(
            "header",
            "true",
            "mode",
            "FAILFAST",
            "escape",
            "\"",
            "multiLine",
            String.valueOf(multiLine));
    Dataset<Row> rows =
        parts.stream()
            .map(
                part ->
                    database
                        .spark()
                        .read()
                        .options(options)
                        .option("sep", requireNonNull(part.layout()).separator())
                        .schema(
                            part.header().stream()
                                .map(name -> Dialects.SPARK.quoted(name) + " STRING")
                                .collect(Collectors.joining(", ")))
                        .csv(part.files().toArray(String[]::new)))
            .reduce(Dataset::unionByName)
            .orElseThrow();
    List<String> header = parts.get(0).header();
    (header.size() < 2
            ? rows
            : rows.where(
                header.stream()
                    .map(Dialects.SPARK::quoted)
                    .collect(Collectors.joining(", ", "coalesce(", ") IS NOT NULL"))))
        .cache()
        .createOrReplaceTempView(raw(ref.name()));
    return new Table(
        ref.location(),
        null,
        ref.name(),
        new ColumnTyper(
                database,
                raw(ref.name()),
                ref,
                requireNonNull(parts.get(0).layout()).separator().equals(";"))
            .types(header, Set.of()),
        parts);
  }

  /** Gives a table its name in SQL, with its types. */
  static void define(SparkDatabase database, Table table, boolean joined) {
    if (table.schema() != null) {
      return;
    }
    Dataset<Row> rows =
        database
            .spark()
            .sql(
                table.holdsText()
                    ? FileSql.typed(table, raw(table.name()), Dialects.SPARK)
                    : "SELECT * FROM " + raw(table.name()));
    boolean small =
        joined
            && rows.queryExecution().optimizedPlan().stats().sizeInBytes().doubleValue()
                <= (double) MOST_BROADCAST_BYTES;
    (small ? functions.broadcast(rows) : rows)
        .createOrReplaceTempView(StarSql.name(table, Dialects.SPARK));
  }
}
