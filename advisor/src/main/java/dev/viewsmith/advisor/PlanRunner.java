package dev.viewsmith.advisor;

import dev.viewsmith.sources.Database;
import java.util.HashMap;
import dev.viewsmith.lattice.api.InputException;
import java.util.List;
import java.time.LocalDateTime;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import java.nio.file.Path;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sql.query.SelectReader;
import dev.viewsmith.sql.query.ViewSet;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.lattice.support.Words;
import static java.util.Objects.requireNonNull;
/**
 * Runs queries through a plan. Its views are built as temporary tables, when first needed, and go
 * when the runner is closed. Use a runner from one thread at a time.
 */
public final class PlanRunner implements AutoCloseable {
  final Plan plan;
  final Progress progress;
  final Data data;
  final Database database;
  final ViewSet views;

  /** The seconds that each view took to build. */
  private final Map<String, Double> built = new HashMap<>();

  private PlanRunner(Plan plan, Progress progress) {
    this.plan = plan;
    this.progress = progress;
    data = new Data(plan.board.star().cube(), progress);
    database = data.source.database();
    views = plan.viewSet(data.source.star(), data.lossy());
  }

  /** Opens the plan's tables as they are now. */
  public static PlanRunner open(Plan plan, Progress progress) { return new PlanRunner(plan, progress); }

  /** Answers each query from its smallest view, or else from the tables. Anything but a query is refused. */
  public Answers query(List<String> statements) {
    statements.stream().filter(sql -> !SelectReader.isQuery(sql)).forEach(sql -> {
      throw new InputException("Only queries are run, and this is not one: " + Words.brief(sql, 80));
    });
    return new Answers(rewrite(statements).stream().map(this::answer).toList());
  }

  List<Rewrites.Query> rewrite(List<String> statements) { return Rewrites.of(views, database.dialect(), statements).queries(); }

  private Answers.Result answer(Rewrites.Query query) {
    if (query.view() != null) { build(query.view()); }
    Database.Rows rows = run(Objects.requireNonNullElse(query.rewritten(), query.sql()), query.sql());
    return new Answers.Result(query.sql(), query.view(), query.reason(), rows.columns(), plain(rows.rows()), false, List.of());
  }

  Database.Rows run(String sql, String original) {
    try {
      return database.read(sql);
    } catch (Database.Refusal e) {
      throw new InputException("Cannot run " + Words.brief(original, 80) + ": " + e.brief(), e);
    }
  }

  static List<List<@Nullable Object>> plain(List<List<@Nullable Object>> rows) {
    return rows.stream().map(row -> row.stream().<@Nullable Object>map(value -> value == null || value instanceof Number || value instanceof Boolean ? value
        : value instanceof LocalDateTime time ? java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time) : value.toString()).toList()).toList();
  }

  /** Builds a view after its parents, and returns the seconds that it took. */
  double build(String name) {
    if (!built.containsKey(name)) {
      ViewSet.Built view = views.named(name);
      if (view.parent() != null) { build(view.parent()); }
      long start = System.nanoTime();
      try {
        database.createScratch(name, new ViewSql(views, database.dialect()).select(view));
      } catch (Database.Refusal e) {
        throw new InputException("Cannot build " + name + ": " + e.brief(), e);
      }
      built.put(name, (double) (System.nanoTime() - start) / 1e9);
    }
    return requireNonNull(built.get(name));
  }

  /**
   * Builds every view, runs queries both ways, and compares their results and times. Only queries
   * that viewsmith has parsed and understood are run.
   *
   * @param workloads files of queries, or none for the plan's own, or for one query on each view of the lattice
   * @param mostQueries how many to run at most: the most called, or a seeded choice of the lattice's
   */
  public Verification verify(List<Path> workloads, int mostQueries) { return new Verifier(this).verify(workloads, mostQueries); }

  @Override
  public void close() { data.close(); }
}
