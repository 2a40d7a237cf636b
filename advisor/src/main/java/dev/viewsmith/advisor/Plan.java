package dev.viewsmith.advisor;

import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.summaries.quasicube.QuasiCube;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The views to build, with all that later commands need to know of the cube. */
public final class Plan {
  /**
   * A view to build.
   *
   * @param levels all of its levels, the coarser ones included
   * @param label its finest levels, as people say them
   * @param benefit the weighted rows that it saves on top of the views before it in the plan
   * @param builtFrom the smallest view of the plan that answers it, or the fact table
   */
  public record ChosenView(
      String name,
      List<String> levels,
      String label,
      long rows,
      Basis basis,
      long bytes,
      double benefit,
      String builtFrom,
      boolean pinned) {
    public ChosenView {
      levels = List.copyOf(levels);
    }
  }

  /**
   * The budget and how much of it the views take.
   *
   * @param unit "rows" or "bytes"
   * @param requested the budget as it was written
   */
  public record BudgetUse(String unit, long limit, long used, String requested, int maxViews) {}

  /**
   * The weighted rows that the workload reads with no views, and with the plan's.
   *
   * @param lowerBound what no plan within the same limits can go below
   * @param proven whether that bound rests on exact sizes, and not on estimates
   * @param candidateBound the same among the candidates alone, which differs only in a large
   *     lattice
   */
  public record Cost(
      double before, double after, double lowerBound, boolean proven, double candidateBound) {}

  /**
   * The space and cost of a plan at some budget. Except at the plan's own, it is from a short
   * search on the sizes known.
   *
   * @param knee whether this is where more space stops buying much
   */
  public record Point(long budget, long space, double cost, double candidateBound, boolean knee) {}

  /**
   * Why a view is or is not in the plan.
   *
   * @param queries how many of the workload's queries it can answer
   * @param worth the weighted rows that dropping it would lose, or that adding it would save
   */
  public record Explanation(
      String label, boolean chosen, int queries, double worth, String reason) {}

  /** The levels that some queries need, and their weight together. */
  public record Query(List<String> levels, double weight) {
    public Query {
      levels = List.copyOf(levels);
    }
  }

  /**
   * One shape of statement in the workload.
   *
   * @param sql its first example
   * @param weight the calls of all statements of its shape
   * @param levels what a view needs to serve it, or null if none can
   * @param view the smallest view of the plan that serves it, or null with a {@code reason}
   * @param reads each of its SELECTs that reads the facts; {@code levels} and {@code view} are
   *     those of the first that a view serves. One that reads only other tables has a single entry
   *     that says so.
   */
  public record Statement(
      String sql,
      double weight,
      @Nullable List<String> levels,
      @Nullable String view,
      @Nullable String reason,
      List<Read> reads) {
    /** Makes a statement that reads the facts once. */
    public Statement(
        String sql,
        double weight,
        @Nullable List<String> levels,
        @Nullable String view,
        @Nullable String reason) {
      this(sql, weight, levels, view, reason, Reads.single(levels, view, reason));
    }

    public Statement {
      // A plan need not list them.
      reads = reads == null ? Reads.single(levels, view, reason) : List.copyOf(reads);
    }
  }

  /**
   * One SELECT that reads the facts.
   *
   * @param levels what a view needs to serve it, or null if none can
   * @param view the smallest view of the plan that serves it, or null with a {@code reason}
   */
  public record Read(
      @Nullable List<String> levels, @Nullable String view, @Nullable Reason reason) {}

  /**
   * What the plan does for the whole workload, the statements that no view serves included.
   *
   * @param calls those that read a table
   * @param served those that read a view
   * @param speedUp how many times fewer rows they all read. A read that no view serves counts as a
   *     scan of the fact table, before and after.
   * @param obstacles what keeps the other reads from the views, the most costly first
   */
  public record Outlook(double calls, double served, double speedUp, List<Obstacle> obstacles) {
    public Outlook {
      obstacles = List.copyOf(obstacles);
    }
  }

  /**
   * A reason that keeps some reads from the views.
   *
   * @param reason as the most called of their statements has it
   * @param share their part of all the rows that the workload reads with the plan's views
   */
  public record Obstacle(Reason reason, double calls, double share) {}

  /** A column of the views that have all the levels of one of {@code storedFrom}. */
  public record Aggregate(String name, String sql, List<List<String>> storedFrom) {}

  /** The fields of the document, apart from the cube and its tables. */
  record Content(
      long factRows,
      EstimatorUsed estimator,
      String selector,
      boolean confirmed,
      BudgetUse budget,
      Cost cost,
      List<ChosenView> views,
      List<Aggregate> aggregates,
      List<String> lossyJoins,
      List<List<String>> excluded,
      List<Point> curve,
      List<String> warnings,
      List<Statement> queries,
      List<Query> workload,
      List<ViewSize> candidates) {}

  final Board board;
  final Content content;

  final Summariser.@Nullable Made summaries;

  Plan(Board board, Content content, Summariser.@Nullable Made summaries) {
    this.summaries = summaries;
    this.board = board;
    this.content = content;
  }

  /**
   * Reads a plan that this or an earlier release saved. It reads nothing but that file.
   *
   * @throws InputException if the file is not such a plan
   */
  public static Plan read(Path file) {
    return PlanFile.read(file);
  }

  /** Returns whether a file starts as a plan does. */
  public static boolean isPlan(Path file) {
    return PlanFile.isPlan(file);
  }

  /** Saves the plan whole or not at all, with paths relative to the file. */
  public void save(Path file) {
    Disk.write(file, PlanFile.json(this, Disk.folderOf(file)));
  }

  /** Returns the {@code viewsmith-plan} document, with paths relative to the working folder. */
  public String toJson() {
    return PlanFile.json(this, Path.of("").toAbsolutePath());
  }

  /** Returns the cube's name. */
  public String name() {
    return board.star().cube().name();
  }

  public long factRows() {
    return content.factRows();
  }

  public EstimatorUsed estimator() {
    return content.estimator();
  }

  public String selector() {
    return content.selector();
  }

  /**
   * Returns whether the views' rows are exact counts, so that the plan is sure to fit its budget.
   */
  public boolean confirmed() {
    return content.confirmed();
  }

  public BudgetUse budget() {
    return content.budget();
  }

  public Cost cost() {
    return content.cost();
  }

  /** Returns the views, the one with the most benefit first. */
  public List<ChosenView> views() {
    return List.copyOf(content.views());
  }

  public List<String> warnings() {
    return List.copyOf(content.warnings());
  }

  public List<Query> workload() {
    return List.copyOf(content.workload());
  }

  /** Returns every view that was considered, with its size as well as it is known. */
  public List<ViewSize> candidates() {
    return List.copyOf(content.candidates());
  }

  /** Returns the levels of the views that were ruled out. */
  public List<List<String>> excluded() {
    return List.copyOf(content.excluded());
  }

  /** Returns cost against space, from the smallest budget to the largest. */
  public List<Point> curve() {
    return List.copyOf(content.curve());
  }

  /** Says why the view with these levels is or is not in the plan. */
  public Explanation explain(List<String> levels) {
    return new Explainer(this).explain(board.levels().view(levels));
  }

  /** Returns a request for this plan's budget, most views, selector, pins and exclusions. */
  public AdviceRequest request() {
    AdviceRequest request =
        AdviceRequest.defaults()
            .withBudget(Budget.parse(budget().requested()))
            .withMaxViews(budget().maxViews())
            .withSelector(selector());
    for (ChosenView view : content.views()) {
      request = view.pinned() ? request.withPinned(view.levels()) : request;
    }
    for (List<String> levels : content.excluded()) {
      request = request.withExcluded(levels);
    }
    return request;
  }

  /**
   * Chooses again from the sizes in this plan, for another budget, most views, selector, pins or
   * exclusions. It reads no data and is quick, but the result is seldom confirmed.
   */
  public Plan replan(AdviceRequest request) {
    board.checkPins(request);
    Goal goal = board.goal(request);
    Goal own = board.goal(request());
    boolean sameCurve =
        request.budget.inBytes() == request().budget.inBytes()
            && goal.maxViews() == own.maxViews()
            && goal.pinned().equals(own.pinned())
            && goal.excluded().equals(own.excluded());
    return new PlanAssembler(board, request)
        .assemble(
            request.selector.choose(goal, board.rows()),
            sameCurve ? curve() : Curve.outlooks(board, request, Progress.NONE))
        .with(summaries);
  }

  /** Returns the workload's statements, or none if the plan was made without one. */
  public List<Statement> queries() {
    return List.copyOf(content.queries());
  }

  /** Returns what the plan does for the whole workload. */
  public Outlook outlook() {
    return Reads.outlook(this);
  }

  public List<Aggregate> aggregates() {
    return List.copyOf(content.aggregates());
  }

  /** Returns the SQL dialect of the cube's source. */
  public String dialect() {
    return Dialects.of(board.star().cube()).toString();
  }

  /**
   * Creates the views in the cube's own database, in one transaction. If any name is taken, nothing
   * is created.
   */
  public void apply(ExportRequest request, Progress progress) {
    new Exporter(this, request).apply(progress);
  }

  /** Writes the views for another tool. */
  public Export export(ExportRequest request) {
    return new Exporter(this, request).export();
  }

  /**
   * Rewrites statements in a dialect (duckdb, postgres or spark) onto the views, or says why not.
   * It reads no data.
   */
  public Rewrites rewrite(List<String> statements, String dialect) {
    return Rewriting.onto(
        viewSet(board.star().in(Dialects.named(dialect)), board.lossy()), statements);
  }

  public Optional<Summaries> summaries() {
    return Optional.ofNullable(summaries).map(Summariser.Made::summaries);
  }

  /**
   * Rewrites statements onto the histograms' tables, which the duckdb and postgres exports make,
   * and the others onto the views.
   */
  public Rewrites rewriteApproximately(List<String> statements, String dialect) {
    if (Dialects.named(dialect).equals(Dialects.SPARK)
        || !made().summaries().form().equals("histogram")) {
      throw new InputException(
          "Approximate rewrites are for histograms, in duckdb and postgres. Use query --approximate"
              + " for other forms.");
    }
    List<Rewrites.Query> approximate =
        Approximator.rewrite(this, summaryTables(), Dialects.named(dialect), statements).queries();
    List<Rewrites.Query> exact = rewrite(statements, dialect).queries();
    return new Rewrites(
        IntStream.range(0, exact.size())
            .mapToObj(i -> (approximate.get(i).approximate() ? approximate : exact).get(i))
            .toList());
  }

  /**
   * Returns the levels of the views that the plain greedy picks from the sizes in this plan, in
   * order.
   */
  public List<List<String>> greedyPicks() {
    return Selector.HRU.select(board.goal(request()), board.rows()).keySet().stream()
        .map(board.levels()::names)
        .toList();
  }

  List<LoggedQueries.Entry> entries() {
    return queries().stream()
        .map(
            query ->
                new LoggedQueries.Entry(
                    query.sql(), query.weight(), query.sql().isEmpty() ? query.reason() : null))
        .toList();
  }

  Plan with(Summariser.@Nullable Made made) {
    return new Plan(board, content, made);
  }

  Summariser.Made made() {
    if (summaries == null) {
      throw new InputException(
          "The plan has no summaries. Make it again with --error, as in: advise CUBE --error 10%");
    }
    return summaries;
  }

  List<SummaryTable> summaryTables() {
    return summaryTables(QuasiCube.STAGES - 1);
  }

  List<SummaryTable> summaryTables(int stage) {
    return made().data().tables(board.levels(), made().summaries(), stage);
  }

  /** Returns the query for the rows of any view of the cube, from the tables. */
  public String sql(List<String> levels) {
    View view = board.levels().view(levels);
    return new ViewSql(viewSet(board.star(), board.lossy()))
        .select(new ViewSet.Built("", view, 0, board.storage().of(view), null));
  }

  /** Returns the views over a star, which may describe the tables as they are now. */
  ViewSet viewSet(Star star, Set<String> lossy) {
    Storage storage = Storage.read(star, content.aggregates());
    Set<String> names = content.views().stream().map(ChosenView::name).collect(Collectors.toSet());
    return new ViewSet(
        star,
        lossy,
        content.views().stream()
            .map(
                view -> {
                  View levels = board.levels().view(view.levels());
                  return new ViewSet.Built(
                      view.name(),
                      levels,
                      view.rows(),
                      storage.of(levels),
                      names.contains(view.builtFrom()) ? view.builtFrom() : null);
                })
            .toList());
  }

  Map<View, Long> chosen() {
    Map<View, Long> chosen = new LinkedHashMap<>();
    content.views().forEach(view -> chosen.put(board.levels().view(view.levels()), view.rows()));
    return chosen;
  }
}
