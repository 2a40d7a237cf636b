package dev.viewsmith.benchmarks;

import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Dialects;
import io.trino.tpcds.Results;
import io.trino.tpcds.Session;
import io.trino.tpcds.Table;
import io.trino.tpcds.column.ColumnType;
import io.trino.tpch.TpchColumnType;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * The DuckDB files of the Star Schema Benchmark, TPC-H and TPC-DS. One that is there is used as it
 * is, whatever its scale.
 *
 * @param kept the folder that has them, or gets them
 */
record Warehouses(Path kept, double scale, Path scratch) {
  /** Makes a database in an empty folder, and returns its file. */
  private interface Maker {
    Path make(Path folder) throws IOException;
  }

  /** A table to load, with a name and a type for each column. An empty value is NULL. */
  private record Generated(String name, List<String> columns, Stream<List<String>> rows) {}

  Path ssb() throws IOException {
    return database(
        "ssb",
        folder ->
            Examples.named("ssb,scale=" + BigDecimal.valueOf(scale).toPlainString())
                .writeTo(folder, Progress.NONE));
  }

  Path tpch() throws IOException {
    return database(
        "tpch", folder -> load(folder, TpchTable.getTables().stream().map(this::ofTpch).toList()));
  }

  Path tpcds() throws IOException {
    return database(
        "tpcds",
        folder ->
            load(
                folder,
                Table.getBaseTables().stream()
                    .filter(table -> table != Table.DBGEN_VERSION)
                    .map(this::ofTpcds)
                    .toList()));
  }

  private Path database(String name, Maker maker) throws IOException {
    Path file = kept.resolve(name + ".duckdb");
    if (!Files.exists(file)) {
      System.err.println("Making " + file);
      Files.createDirectories(kept);
      Path folder = Files.createTempDirectory(scratch, name);
      // It crosses file systems under another name, so that a file of this name is whole.
      Files.move(
          Files.move(
              maker.make(folder),
              kept.resolve(name + ".part"),
              StandardCopyOption.REPLACE_EXISTING),
          file);
      Disk.deleteTree(folder);
    }
    return file;
  }

  private Generated ofTpch(TpchTable<?> table) {
    return new Generated(
        table.getTableName(),
        table.getColumns().stream()
            .map(column -> column.getColumnName() + " " + type(column.getType()))
            .toList(),
        StreamSupport.stream(table.createGenerator(scale, 1, 1).spliterator(), false)
            .map(TpchEntity::toLine)
            .map(line -> List.of(line.split("\\|", -1)).subList(0, table.getColumns().size())));
  }

  /**
   * The generator of a table of sales gives each row's return after it, which has its own table.
   */
  private Generated ofTpcds(Table table) {
    return new Generated(
        table.getName(),
        Arrays.stream(table.getColumns())
            .map(column -> column.getName() + " " + type(column.getType()))
            .toList(),
        StreamSupport.stream(
                Results.constructResults(
                        table, Session.getDefaultSession().withScale(scale).withTable(table))
                    .spliterator(),
                false)
            .map(rows -> rows.get(0).stream().map(value -> Objects.toString(value, "")).toList()));
  }

  private static String type(TpchColumnType type) {
    return switch (type.getBase()) {
      case IDENTIFIER -> "BIGINT";
      case DOUBLE -> "DECIMAL(15, 2)";
      case INTEGER, DATE, VARCHAR -> type.getBase().name();
    };
  }

  private static String type(ColumnType type) {
    return switch (type.getBase()) {
      case IDENTIFIER -> "BIGINT";
      case DECIMAL ->
          "DECIMAL("
              + type.getPrecision().orElseThrow()
              + ", "
              + type.getScale().orElseThrow()
              + ")";
      case CHAR, VARCHAR -> "VARCHAR";
      case INTEGER, DATE, TIME -> type.getBase().name();
    };
  }

  private static Path load(Path folder, List<Generated> tables) throws IOException {
    Path file = folder.resolve("made.duckdb");
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute("ATTACH " + Dialects.DUCKDB.text(file.toString()) + " AS made; USE made");
      for (Generated table : tables) {
        Path text = folder.resolve(table.name() + ".tsv");
        try (Writer out = Files.newBufferedWriter(text)) {
          for (Iterator<List<String>> rows = table.rows().iterator(); rows.hasNext(); ) {
            out.append(String.join("\t", rows.next())).append('\n');
          }
        }
        database.execute(
            "CREATE TABLE " + table.name() + " (" + String.join(", ", table.columns()) + ")");
        database.execute(
            "COPY "
                + table.name()
                + " FROM "
                + Dialects.DUCKDB.text(text.toString())
                + " (FORMAT csv, DELIMITER '\t', QUOTE '', HEADER false, AUTO_DETECT false)");
        Files.delete(text);
      }
      database.execute("USE memory; DETACH made");
    }
    return file;
  }
}
