package dev.viewsmith.sources.jdbc;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.effects.CatalogEffects;
import dev.viewsmith.sources.effects.DuckDbDefinitions;
import dev.viewsmith.sources.engine.Effects;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.write.FileSql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.duckdb.DuckDBChunkedResult;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBDriver;
import org.duckdb.DuckDBPreparedStatement;
import org.duckdb.QueryProgress;
import org.jspecify.annotations.Nullable;

/**
 * An embedded DuckDB that downloads nothing, reads only the files that it is given, and keeps its
 * scratch data in a private folder that goes when it is closed.
 */
public final class DuckDb extends JdbcDatabase implements AutoCloseable {
  private final Path scratch;
  private volatile @Nullable String task;

  private DuckDb(Connection connection, Path scratch, Progress progress) {
    super(connection, progress);
    this.scratch = scratch;
  }

  /** Loads the native library, so that a caller can overlap that with its other start-up work. */
  public static void preload() {
    try {
      connect().close();
    } catch (SQLException | LinkageError e) {
      // The first real use reports it.
    }
  }

  private static Connection connect() throws SQLException {
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("autoload_known_extensions", "false");
    settings.setProperty(DuckDBDriver.JDBC_STREAM_RESULTS, "true");
    return new DuckDBDriver().connect("jdbc:duckdb:", settings);
  }

  /** Opens an empty database that may read and write these files, or below these folders. */
  public static DuckDb open(Collection<Path> allowed, Progress progress) {
    Path scratch = null;
    try {
      scratch = Files.createTempDirectory("viewsmith-");
      DuckDb database = new DuckDb(connect(), scratch, progress);
      database.confine(allowed);
      scratch = null;
      return database;
    } catch (IOException e) {
      throw new RunException(
          "Cannot make a scratch folder: "
              + Disk.reason(e)
              + " Point -Djava.io.tmpdir in JAVA_OPTS at a folder with room.",
          e);
    } catch (SQLException | LinkageError e) {
      throw new RunException(
          "Cannot start the embedded DuckDB on "
              + System.getProperty("os.name")
              + " "
              + System.getProperty("os.arch")
              + ". Check that the temporary folder has room.",
          e);
    } finally {
      if (scratch != null) {
        Disk.deleteTree(scratch);
      }
    }
  }

  private void confine(Collection<Path> allowed) {
    Stream<String> files =
        allowed.stream()
            .map(Path::toString)
            .flatMap(file -> Stream.of(file, FileSql.literalGlob(file)));
    Stream<String> folders =
        Stream.concat(Stream.of(scratch), allowed.stream().filter(Files::isDirectory))
            .map(Path::toString);
    execute(
        "SET temp_directory = "
            + Dialects.DUCKDB.text(scratch.resolve("spill").toString())
            + "; SET GLOBAL TimeZone = 'UTC'; SET allowed_paths = "
            + list(files)
            + "; SET allowed_directories = "
            + list(folders)
            + "; SET enable_external_access = false; SET enable_progress_bar = true; SET"
            + " enable_progress_bar_print = false");
  }

  private static String list(Stream<String> paths) {
    return paths.distinct().map(Dialects.DUCKDB::text).collect(Collectors.joining(", ", "[", "]"));
  }

  /** Returns what its work reports to. */
  public Progress progress() {
    return progress;
  }

  public Path scratch() {
    return scratch;
  }

  @Override
  public Dialect dialect() {
    return Dialects.DUCKDB;
  }

  @Override
  public Effects effects() {
    return new CatalogEffects(new DuckDbDefinitions(this));
  }

  /** A log also reads tables of an attached file that are not the cube's, so they are let in. */
  @Override
  void beginTrial(Duration limit) {
    String path =
        query("SELECT database_name FROM duckdb_databases() WHERE NOT internal ORDER BY readonly")
            .rows()
            .stream()
            .map(row -> row.get(0) + ".main")
            .collect(Collectors.joining(","));
    execute("SET search_path = '" + path + "'; BEGIN TRANSACTION READ ONLY");
  }

  @Override
  void endTrial() {
    cleanUp("ROLLBACK; RESET search_path");
  }

  @Override
  boolean cursorSlowsQueries() {
    return false;
  }

  @Override
  public Optional<Catalogs> catalogs() {
    return Optional.of(this::texts);
  }

  @Override
  public long scratchBytes(String name) {
    return fileBytes("FROM temp.main." + dialect().quoted(name)).orElseThrow();
  }

  /** The file has the format of the user's own, since each format compresses in its own ways. */
  @Override
  public OptionalLong fileBytes(String query) {
    Path file = scratch.resolve("measured.duckdb");
    String format =
        texts(
                "SELECT min(nullif(regexp_extract(tags['storage_version'], 'v[0-9.]+'), '')) FROM"
                    + " duckdb_databases() WHERE readonly")
            .get(0)
            .get(0);
    execute(
        "ATTACH "
            + dialect().text(file.toString())
            + " AS viewsmith_measured"
            + (format == null ? "" : " (STORAGE_VERSION " + dialect().text(format) + ")"));
    try {
      // The first table also brings the block of the catalog, which the user's file has already.
      long before = bytesWith("first (n INTEGER)");
      return OptionalLong.of(bytesWith("second AS " + query) - before);
    } finally {
      cleanUp("DETACH viewsmith_measured");
      Disk.deleteTree(file);
    }
  }

  private long bytesWith(String table) {
    execute("CREATE TABLE viewsmith_measured.main." + table);
    execute("CHECKPOINT viewsmith_measured");
    return query(
            "SELECT used_blocks * block_size FROM pragma_database_size()"
                + " WHERE database_name = 'viewsmith_measured'")
        .number(0)
        .longValue();
  }

  /** Runs a statement, and reports its progress as a task. */
  public void execute(String title, String sql) {
    task = title;
    try {
      progress.update(title, 0);
      execute(sql);
      progress.update(title, 1);
    } finally {
      task = null;
    }
  }

  @Override
  void poll(Statement statement) throws SQLException {
    String title = task;
    if (title != null) {
      QueryProgress state = statement.unwrap(DuckDBPreparedStatement.class).getQueryProgress();
      if (state != null && state.getPercentage() > 0) {
        progress.update(title, Math.min(0.99, state.getPercentage() / 100));
      }
    }
  }

  /**
   * Reads a query in columnar chunks, on a connection of its own so that threads can share the
   * work.
   */
  public void chunks(String sql, Consumer<DuckDBDataChunkReader> consumer) {
    try (Connection own = connection.unwrap(DuckDBConnection.class).duplicate();
        DuckDBPreparedStatement statement =
            own.prepareStatement(sql).unwrap(DuckDBPreparedStatement.class)) {
      watch(
          statement,
          () -> {
            try (DuckDBChunkedResult result = statement.query()) {
              while (result.nextChunk()) {
                consumer.accept(result.chunk());
              }
            }
            return true;
          });
    } catch (SQLException e) {
      throw failure(e);
    } catch (IllegalStateException e) {
      throw e.getCause() instanceof SQLException cause ? failure(cause) : e;
    }
  }

  @Override
  RuntimeException translate(SQLException e) {
    String message =
        String.valueOf(e.getMessage())
            .replaceFirst("(?s)^.*closed pending query result\\s*Error: ", "");
    if (message.contains("No space left") || message.contains("Disk quota")) {
      return new RunException(
          "The disk of "
              + scratch.getParent()
              + " is full. Free some space, or point -Djava.io.tmpdir in JAVA_OPTS at a larger"
              + " disk.",
          e);
    }
    if (message.startsWith("Out of Memory")) {
      return new RunException(
          "The embedded DuckDB ran out of memory and scratch space. Convert text files to Parquet,"
              + " or point -Djava.io.tmpdir in JAVA_OPTS at a larger disk.",
          e);
    }
    return new Refusal(message.replaceFirst("^[\\w ]+ Error: ", ""));
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new RunException("Cannot close the embedded DuckDB: " + e.getMessage(), e);
    } finally {
      Disk.deleteTree(scratch);
    }
  }
}
