package dev.viewsmith.sources.log;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.LiveDatabase;
import dev.viewsmith.sources.jdbc.SourceUrl;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The workload that is PostgreSQL's own statistics. */
final class LiveStatistics {
  static final String NAME = "pg_stat_statements";

  private LiveStatistics() {}

  /** Hands on the statements of a database with their calls, less viewsmith's own. */
  static void read(@Nullable String source, QueryLog.Listener listener, Progress progress) {
    SourceUrl url = new SourceUrl(Objects.requireNonNullElse(source, "jdbc:"));
    if (!url.isPostgres()) {
      throw new InputException(
          "The workload " + NAME + " needs a cube whose source is PostgreSQL.");
    }
    try (LiveDatabase database = LiveDatabase.connect(url, null, progress)) {
      database.read(
          "SELECT query, calls FROM pg_stat_statements WHERE dbid = (SELECT oid FROM pg_database"
              + " WHERE datname = current_database()) ORDER BY query",
          row -> {
            String sql = Objects.toString(row[0], "");
            if (!sql.contains(LiveDatabase.MARK.strip())) {
              QueryLog.entry(listener, sql, String.valueOf(row[1]), null);
            }
          });
    } catch (Database.Refusal e) {
      throw new InputException(
          "Cannot read "
              + NAME
              + ": "
              + e.brief()
              + ". It needs shared_preload_libraries = 'pg_stat_statements' and CREATE EXTENSION"
              + " pg_stat_statements.",
          e);
    }
  }
}
