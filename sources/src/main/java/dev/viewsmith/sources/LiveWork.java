package dev.viewsmith.sources;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.log.QueryLog;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** What is done with a live database besides reading its tables. */
public final class LiveWork {
  /** The workload that is PostgreSQL's own statistics. */
  public static final String STATISTICS = "pg_stat_statements";

  private LiveWork() {}

  private static LiveDatabase postgres(Cube cube, String purpose, Progress progress) {
    SourceUrl url = new SourceUrl(Objects.requireNonNullElse(cube.source(), "jdbc:"));
    if (!url.isPostgres()) {
      throw new InputException(purpose);
    }
    return LiveDatabase.connect(url, null, progress);
  }

  /** Hands on the statements of the cube's database with their calls, less viewsmith's own. */
  public static void readStatistics(Cube cube, QueryLog.Listener listener, Progress progress) {
    try (LiveDatabase database =
        postgres(
            cube,
            "The workload " + STATISTICS + " needs a cube whose source is PostgreSQL.",
            progress)) {
      database.read(
          "SELECT query, calls FROM pg_stat_statements WHERE dbid = (SELECT oid FROM pg_database"
              + " WHERE datname = current_database()) ORDER BY query",
          row -> {
            String sql = Objects.toString(row[0], "");
            if (!sql.contains(LiveDatabase.MARK.strip())) {
              QueryLog.entry(listener, sql, String.valueOf(row[1]));
            }
          });
    } catch (Database.Refusal e) {
      throw new InputException(
          "Cannot read "
              + STATISTICS
              + ": "
              + e.brief()
              + ". It needs shared_preload_libraries = 'pg_stat_statements' and CREATE EXTENSION"
              + " pg_stat_statements.",
          e);
    }
  }

  /**
   * Runs statements on the cube's database in one transaction, and changes nothing if one fails.
   */
  public static void apply(Cube cube, List<String> statements, Progress progress) {
    Optional<String> file =
        Optional.ofNullable(cube.source()).flatMap(source -> new SourceUrl(source).duckDbFile());
    try {
      if (file.isPresent()) {
        FileCatalog.apply(cube.folder().resolve(file.get()).normalize(), statements, progress);
        return;
      }
      try (LiveDatabase database =
          postgres(
              cube,
              "--apply needs a cube whose source is PostgreSQL or a DuckDB file. For files, run the"
                  + " script yourself.",
              progress)) {
        database.apply(statements);
      }
    } catch (Database.Refusal e) {
      throw new InputException("Nothing was created: " + e.brief(), e);
    }
  }
}
