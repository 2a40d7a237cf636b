package dev.viewsmith.sources.log;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.LiveDatabase;
import dev.viewsmith.sources.jdbc.OwnStatements;
import dev.viewsmith.sources.jdbc.SourceUrl;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.parse.Token;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The workload that is PostgreSQL's own statistics, for the database that a URL names. */
record LiveStatistics(LiveDatabase database, QueryLog.Listener listener, Progress progress) {
  static final String NAME = "pg_stat_statements";

  private static final String HIDDEN = "<insufficient privilege>";

  /** The extension's settings exist only where its library is loaded. */
  private static final String STATE =
      """
      SELECT (SELECT CAST(CAST(extnamespace AS regnamespace) AS text) FROM pg_catalog.pg_extension
              WHERE extname = 'pg_stat_statements'),
        (SELECT setting FROM pg_catalog.pg_settings WHERE name = 'pg_stat_statements.track'),
        current_database(), quote_ident(current_user), current_setting('compute_query_id', true)\
      """;

  /** Hands on the statements that read the user's tables, with their calls and time. */
  static void read(@Nullable String source, QueryLog.Listener listener, Progress progress) {
    SourceUrl url = new SourceUrl(requireNonNullElse(source, "jdbc:"));
    if (!url.isPostgres()) {
      throw new InputException(
          "The workload "
              + NAME
              + " needs data whose source is PostgreSQL. For other data, name a file that holds an"
              + " export of it.");
    }
    try (LiveDatabase database = LiveDatabase.connect(url, null, progress)) {
      new LiveStatistics(database, listener, progress).read();
    }
  }

  private void read() {
    List<@Nullable String> state = database.texts(STATE).get(0);
    String schema = state.get(0);
    String track = state.get(1);
    String name = String.valueOf(state.get(2));
    String role = String.valueOf(state.get(3));
    if (track == null || schema == null) {
      throw new InputException(
          NAME
              + (track == null
                  ? " is not loaded on this server. Add it to shared_preload_libraries and restart"
                      + " PostgreSQL."
                  : " is not installed in the database " + name + ".")
              + (schema == null
                  ? " As an administrator, run CREATE EXTENSION " + NAME + " in " + name + "."
                  : ""));
    }
    Tally tally = rows(schema, role);
    String cure = "An administrator can show them with GRANT pg_read_all_stats TO " + role + ".";
    String hidden =
        NAME
            + " hides the text of "
            + Words.count(tally.hiddenCalls, "call")
            + " by other roles. "
            + cure;
    if (tally.statements == 0) {
      throw new InputException(
          tally.hiddenCalls > 0
              ? hidden
              : NAME
                  + " holds no query on the tables of "
                  + name
                  + ". "
                  + (track.equals("none")
                      ? "Set " + NAME + ".track to top, and let"
                      : "off".equals(state.get(4))
                          ? "Set compute_query_id to auto, and let"
                          : "Let")
                  + " the workload run first.");
    }
    if (tally.hiddenCalls > 0) {
      progress.note("Warning: " + hidden);
    }
  }

  /** What the view held. */
  private static final class Tally {
    long statements;
    long hiddenCalls;
  }

  private Tally rows(String schema, String role) {
    String view = schema + "." + NAME;
    Tally tally = new Tally();
    try {
      // The column of time has had two names.
      List<String> columns = database.query("SELECT * FROM " + view + " LIMIT 0").columns();
      database.read(
          "SELECT * FROM "
              + view
              + " WHERE calls > 0 AND dbid = (SELECT oid FROM pg_catalog.pg_database WHERE datname"
              + " = current_database()) ORDER BY query COLLATE \"C\", userid, queryid",
          row -> {
            Function<String, @Nullable String> field =
                column ->
                    columns.contains(column)
                        ? Objects.toString(row[columns.indexOf(column)], null)
                        : null;
            String sql = requireNonNullElse(field.apply("query"), "");
            String calls = String.valueOf(field.apply("calls"));
            if (sql.equals(HIDDEN)) {
              tally.hiddenCalls += Long.parseLong(calls);
            } else if (isUsers(sql)) {
              tally.statements++;
              QueryLog.entry(listener, sql, calls, LoggedTimes.of(field, calls));
            }
          });
    } catch (Database.Refusal e) {
      throw new InputException(
          "Cannot read "
              + view
              + ": "
              + e.brief()
              + ". An administrator can allow it with GRANT USAGE ON SCHEMA "
              + schema
              + " TO "
              + role
              + " and GRANT SELECT ON "
              + view
              + " TO "
              + role
              + ".",
          e);
    }
    return tally;
  }

  /**
   * Drivers, viewsmith's among them, send statements of their own that cannot be marked. Those read
   * the catalog or no table at all.
   */
  private static boolean isUsers(String sql) {
    if (OwnStatements.isOwn(sql) || !Parser.readsTable(sql, Dialects.POSTGRES)) {
      return false;
    }
    List<Token> tokens =
        Lexer.split(sql, Dialects.POSTGRES.lexicon()).stream()
            .filter(token -> !token.is("("))
            .toList();
    return IntStream.range(1, tokens.size())
        .filter(i -> tokens.get(i - 1).is("from") || tokens.get(i - 1).is("join"))
        .noneMatch(i -> Words.fold(tokens.get(i).value()).matches("pg_.*|information_schema"));
  }
}
