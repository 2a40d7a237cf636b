package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.StarSql;
import dev.viewsmith.summaries.quasicube.QuasiCube;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs queries through a plan. Its views are built as temporary tables, when first needed, and go
 * when the runner is closed. Use a runner from one thread at a time.
 */
public final class PlanRunner implements AutoCloseable {
  final Plan plan;
  final Progress progress;
  private @Nullable Data data;
  private @Nullable ViewSet views;

  /** The seconds that each view took to build. */
  private final Map<String, Double> built = new HashMap<>();

  private PlanRunner(Plan plan, Progress progress) {
    this.plan = plan;
    this.progress = progress;
  }

  Data data() {
    if (data == null) {
      data = new Data(plan.board.star().cube(), progress);
    }
    return data;
  }

  Database database() {
    return data().source.database();
  }

  ViewSet views() {
    if (views == null) {
      Star now = data().source.star();
      ViewSet placed =
          plan.viewSet(
              now.withNotes(now.notes().withTypes(plan.board.star().notes().types())),
              data().lossy());
      // Temporary tables are in no schema of the plan's.
      views = new ViewSet(placed.star(), placed.lossy(), placed.views(), null);
    }
    return views;
  }

  /** Opens a runner, which reads the plan's tables, as they are then, when it first needs them. */
  public static PlanRunner open(Plan plan, Progress progress) {
    return new PlanRunner(plan, progress);
  }

  /**
   * Answers each query from its smallest view, or else from the tables. Anything but a query is
   * refused.
   */
  public Answers query(List<String> statements) {
    statements.stream()
        .filter(sql -> !Parser.isQuery(sql, plan.board.star().dialect()))
        .forEach(
            sql -> {
              throw new InputException(
                  "Only queries are run, and this is not one: " + Words.brief(sql, 80));
            });
    return new Answers(rewrite(statements).stream().map(this::answer).toList());
  }

  /** Answers each query from the plan's summaries, with a bound on its error, or else exactly. */
  public Answers queryApproximately(List<String> statements) {
    return approximate(statements, plan.summaryTables());
  }

  /**
   * Answers from a quasi-cube several times: roughly at first, and then with each further bin of
   * its kept cells.
   */
  public void queryWithRefinement(List<String> statements, Consumer<Answers> listener) {
    if (!plan.made().summaries().form().equals("quasi-cube")) {
      throw new InputException(
          "Only a quasi-cube can be refined. Make the plan with --form quasi-cube.");
    }
    for (int stage = 0; stage < QuasiCube.STAGES; stage++) {
      listener.accept(approximate(statements, plan.summaryTables(stage)));
    }
  }

  /**
   * Builds range-sum structures on each view's cells and measures them, where a share such as
   * {@code 10%} of operations are updates.
   */
  public Layouts layout(String updates) {
    return new LayoutAdviser(plan).advise(this, updates);
  }

  private Answers approximate(List<String> statements, List<SummaryTable> tables) {
    try (Approximator approximator = new Approximator(plan, tables, progress)) {
      return new Answers(
          approximator.answer(
              statements,
              query -> {
                Answers.Result exact = query(List.of(query.sql())).results().get(0);
                return new Answers.Result(
                    exact.sql(),
                    exact.view(),
                    "answered exactly, because " + query.reason(),
                    exact.columns(),
                    exact.rows(),
                    false,
                    List.of());
              }));
    }
  }

  /** Returns each group of a view with its exact value and the summaries' value. */
  public List<Summaries.Cell> compareSummary(List<String> levels) {
    Star star = plan.board.star();
    View view = plan.board.levels().view(levels);
    List<Expr> values =
        Stream.concat(
                Arrays.stream(view.levels()).mapToObj(star.levels()::get),
                Stream.of(star.expression(plan.made().data().aggregate())))
            .toList();
    Function<List<@Nullable Object>, Double> amount =
        row -> row.get(view.size()) instanceof Number number ? number.doubleValue() : 0.0;
    Function<List<@Nullable Object>, String> group =
        row ->
            row.subList(0, view.size()).stream()
                .map(
                    value ->
                        value instanceof Number number
                            ? String.valueOf(number.doubleValue()).replaceFirst("\\.0$", "")
                            : String.valueOf(value))
                .collect(Collectors.joining(", "));
    Map<String, Double> approximate =
        queryApproximately(List.of(new StarSql(star).groupBy(values, view.size())))
            .results()
            .get(0)
            .rows()
            .stream()
            .collect(Collectors.toMap(group, amount, Double::sum));
    return plain(database().read(new StarSql(star).groupBy(values, view.size())).rows()).stream()
        .map(
            row ->
                new Summaries.Cell(
                    group.apply(row),
                    amount.apply(row),
                    approximate.getOrDefault(group.apply(row), 0.0)))
        .toList();
  }

  List<Rewrites.Query> rewrite(List<String> statements) {
    return Rewriting.onto(views(), statements).queries();
  }

  private Answers.Result answer(Rewrites.Query query) {
    query.views().forEach(this::build);
    Database.Rows rows =
        run(database(), Objects.requireNonNullElse(query.rewritten(), query.sql()), query.sql());
    return new Answers.Result(
        query.sql(),
        query.view(),
        query.reason(),
        rows.columns(),
        plain(rows.rows()),
        false,
        List.of());
  }

  static Database.Rows run(Database database, String sql, String original) {
    try {
      return database.read(sql);
    } catch (Database.Refusal e) {
      throw new InputException("Cannot run " + Words.brief(original, 80) + ": " + e.brief(), e);
    }
  }

  static List<List<@Nullable Object>> plain(List<List<@Nullable Object>> rows) {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .<@Nullable Object>map(
                        value ->
                            value == null || value instanceof Number || value instanceof Boolean
                                ? value
                                : value instanceof LocalDateTime time
                                    ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time)
                                    : value.toString())
                    .toList())
        .toList();
  }

  /** Builds a view after its parents, and returns the seconds that it took. */
  double build(String name) {
    if (!built.containsKey(name)) {
      ViewSet.Built view = views().named(name);
      if (view.parent() != null) {
        build(view.parent());
      }
      long start = System.nanoTime();
      try {
        database().createScratch(name, new ViewSql(views()).select(view));
      } catch (Database.Refusal e) {
        throw new InputException("Cannot build " + name + ": " + e.brief(), e);
      }
      built.put(name, (double) (System.nanoTime() - start) / 1e9);
    }
    return requireNonNull(built.get(name));
  }

  /** Does {@link #verify(List, int, Duration)} with a timeout of 60 seconds. */
  public Verification verify(List<Path> workloads, int mostQueries) {
    return verify(workloads, mostQueries, Verifier.DEFAULT_TIMEOUT);
  }

  /**
   * Builds every view, runs queries both ways, and compares their results and times. A query that
   * has no rewrite is timed too, read-only, unless it could have an effect.
   *
   * @param workloads files of queries, or none for the plan's own, or for one query on each view of
   *     the lattice
   * @param mostQueries how many to run at most: the most called, or a seeded choice of the
   *     lattice's
   * @param timeout how long a query that has no rewrite may run
   */
  public Verification verify(List<Path> workloads, int mostQueries, Duration timeout) {
    return new Verifier(this).verify(workloads, mostQueries, timeout);
  }

  @Override
  public void close() {
    if (data != null) {
      data.close();
    }
  }
}
