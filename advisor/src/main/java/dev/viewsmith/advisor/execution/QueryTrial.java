package dev.viewsmith.advisor.execution;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sources.effects.StatementText;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Effects;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Parser;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tries one query at a time: both ways if it has a rewrite, and else as it stands, if it is safe.
 */
public final class QueryTrial {
  private final Session session;
  private final Database database;
  private final Effects effects;
  private final Duration limit;

  private record Timed(Database.Rows rows, double seconds) {}

  public QueryTrial(Session session, Duration limit) {
    this.session = session;
    this.database = session.database();
    this.effects = database.effects();
    this.limit = limit;
  }

  public Trial run(LoggedQueries.Entry entry, Rewrite query) {
    if (entry.reason() != null) {
      return Trial.notRun(entry, entry.reason(), entry.reason());
    }
    if (query.rewritten() == null) {
      return timeAlone(entry, query.reason());
    }
    // A rewrite leaves the rest of its statement as it was, and that may do anything.
    return effects
        .reasonNotToRun(entry.sql())
        .map(danger -> Trial.notRun(entry, "its rewrite was not tried, because " + danger, danger))
        .orElseGet(() -> compare(entry, query.views(), requireNonNull(query.rewritten())));
  }

  private Trial timeAlone(LoggedQueries.Entry entry, @Nullable String reason) {
    if (StatementText.of(entry.sql()).isHousekeeping()) {
      return Trial.notRun(entry, reason, null);
    }
    Optional<String> danger = effects.reasonNotToRun(entry.sql());
    if (danger.isPresent()) {
      return Trial.notRun(entry, reason, danger.get());
    }
    try {
      Database.Timing timing = database.time(entry.sql(), limit, row -> {});
      return new Trial(
          entry.sql(),
          entry.weight(),
          List.of(),
          reason,
          null,
          timing.seconds(),
          timing.seconds(),
          null,
          timing.timedOut());
    } catch (Database.Refusal e) {
      return Trial.notRun(entry, reason, failure(e));
    }
  }

  private Trial compare(LoggedQueries.Entry entry, List<String> views, String rewritten) {
    Timed before;
    try {
      before = answer(entry.sql());
    } catch (Database.Refusal e) {
      return Trial.notRun(entry, failure(e), failure(e));
    }
    String difference;
    double secondsAfter;
    try {
      Timed after = answer(session.runnable(rewritten, views));
      difference =
          ResultComparison.difference(before.rows(), after.rows())
              .flatMap(found -> confirm(found, entry.sql(), rewritten, views))
              .orElse(null);
      secondsAfter = after.seconds();
    } catch (Database.Refusal e) {
      difference = "the rewrite fails: " + e.brief();
      secondsAfter = before.seconds();
    }
    String untimed =
        session.standIns().flatMap(standIns -> standIns.whyUntimed(views)).orElse(null);
    return untimed != null
        ? new Trial(entry.sql(), entry.weight(), views, null, difference, 0, 0, untimed, false)
        : new Trial(
            entry.sql(),
            entry.weight(),
            views,
            null,
            difference,
            before.seconds(),
            secondsAfter,
            null,
            false);
  }

  /**
   * Where a LIMIT cuts through ties, either choice of rows is right, so the whole results decide.
   */
  private Optional<String> confirm(
      String difference, String original, String rewritten, List<String> views) {
    return withoutLimit(rewritten).equals(rewritten)
        ? Optional.of(difference)
        : ResultComparison.difference(
            database.read(withoutLimit(original)),
            database.read(session.runnable(withoutLimit(rewritten), views)));
  }

  private String withoutLimit(String sql) {
    Span limit = Parser.statement(sql, database.dialect()).query().limit();
    return limit == null ? sql : sql.substring(0, limit.start()) + sql.substring(limit.end());
  }

  /** There is no time limit, since the slowest queries are those whose rewrites matter most. */
  private Timed answer(String sql) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    Database.Timing timing =
        database.time(sql, Database.NO_LIMIT, row -> rows.add(Arrays.asList(row)));
    return new Timed(
        new Database.Rows(timing.heading().columns(), timing.heading().types(), rows),
        timing.seconds());
  }

  private static String failure(Database.Refusal e) {
    return "it fails on the tables: " + e.brief();
  }
}
