package dev.viewsmith.advisor;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.execution.Approximator;
import dev.viewsmith.advisor.execution.Rewriting;
import dev.viewsmith.advisor.planning.Advice;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.Explainer;
import dev.viewsmith.advisor.planning.Lattices;
import dev.viewsmith.advisor.planning.PlannedView;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.export.Migration;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The views to build, with all that later commands need to know of their cubes.
 *
 * <p>Several cubes share one budget and one lower bound. Where a method takes a view's levels and
 * several cubes have them, the first names the cube, as in {@code orders:month}.
 */
public final class Plan {
  /**
   * A view to build.
   *
   * @param levels all of its levels, the coarser ones included
   * @param label its finest levels, as people say them
   * @param benefit the weighted rows that it saves on top of the views before it in the plan
   * @param builtFrom the smallest view of the plan that answers it, or the fact table
   * @param cube the name of its cube
   * @param order the levels that its rows are sorted by
   * @param indexes the levels of each of its indexes, in an engine that has them
   * @param seconds what it saves and costs, if the plan lowers time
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
      boolean pinned,
      String cube,
      List<String> order,
      List<List<String>> indexes,
      @Nullable ViewSeconds seconds) {
    /** Makes a view whose cube has no name. */
    public ChosenView(
        String name,
        List<String> levels,
        String label,
        long rows,
        Basis basis,
        long bytes,
        double benefit,
        String builtFrom,
        boolean pinned) {
      this(
          name, levels, label, rows, basis, bytes, benefit, builtFrom, pinned, "", List.of(),
          List.of(), null);
    }

    public ChosenView {
      levels = List.copyOf(levels);
      // A plan need not list them.
      order = order == null ? List.of() : List.copyOf(order);
      indexes = indexes == null ? List.of() : List.copyOf(indexes);
    }
  }

  /**
   * The time that a view saves and costs.
   *
   * @param saved over all the log's calls, on top of the views before it in the plan
   * @param refresh to build it once from the facts
   */
  public record ViewSeconds(double saved, double refresh) {}

  /** The foretold seconds of one call, without the plan's views and with them. */
  public record Seconds(double before, double after) {}

  /**
   * The foretold seconds of all the log's calls, served or not.
   *
   * @param engine whose times these are
   * @param refreshes how often views are rebuilt in the period that the log covers
   * @param upkeep the seconds that those refreshes take
   * @param cost what the plan lowers, with its bounds: the log's seconds, the upkeep, and a small
   *     charge for each view
   * @param curve that cost against space
   */
  public record Time(
      String engine,
      double before,
      double after,
      double refreshes,
      double upkeep,
      Cost cost,
      List<Point> curve) {
    public Time {
      curve = List.copyOf(curve);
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

  /**
   * The levels that some queries need, and their weight together.
   *
   * @param alternatives other levels that would serve them too
   * @param existing those of an earlier plan's views that could serve them
   */
  public record Query(
      List<String> levels, double weight, List<List<String>> alternatives, List<String> existing) {
    /** Makes a query that only these levels serve. */
    public Query(List<String> levels, double weight) {
      this(levels, weight, List.of(), List.of());
    }

    public Query {
      levels = List.copyOf(levels);
      // A plan need not list them.
      alternatives = alternatives == null ? List.of() : List.copyOf(alternatives);
      existing = existing == null ? List.of() : List.copyOf(existing);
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
   * @param seconds its foretold time, if the plan lowers time
   */
  public record Statement(
      String sql,
      double weight,
      @Nullable List<String> levels,
      @Nullable String view,
      @Nullable String reason,
      List<Read> reads,
      @Nullable Seconds seconds) {
    /** Makes a statement that reads the facts once. */
    public Statement(
        String sql,
        double weight,
        @Nullable List<String> levels,
        @Nullable String view,
        @Nullable String reason) {
      this(sql, weight, levels, view, reason, Reads.single(levels, view, reason), null);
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
   * @param cube the cube whose facts it reads, or null if there is none or the plan does not say
   * @param alternatives other levels that would serve it too
   * @param existing those of an earlier plan's views that could serve it
   */
  public record Read(
      @Nullable List<String> levels,
      @Nullable String view,
      @Nullable Reason reason,
      @Nullable String cube,
      List<List<String>> alternatives,
      List<String> existing) {
    public Read {
      // A plan need not list them.
      existing = existing == null ? List.of() : List.copyOf(existing);
      alternatives = alternatives == null ? List.of() : List.copyOf(alternatives);
    }
  }

  /**
   * What the plan does for the whole workload, the statements that no view serves included.
   *
   * @param calls those that read a table
   * @param served those that read a view
   * @param speedUp how many times as fast they all run, or under the cost of rows how many times
   *     fewer rows they read. A read that no view serves counts too, before and after.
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
   * @param share their part of the time that the workload takes with the plan's views, or of the
   *     rows that it reads
   */
  public record Obstacle(Reason reason, double calls, double share) {}

  /**
   * What turns an earlier plan's views into this plan's, by their names. A view that must be built
   * again under its name is both dropped and added.
   */
  public record Changes(List<String> keep, List<String> add, List<String> drop) {
    public Changes {
      keep = List.copyOf(keep);
      add = List.copyOf(add);
      drop = List.copyOf(drop);
    }
  }

  /** A column of the views that have all the levels of one of {@code storedFrom}. */
  public record Aggregate(String name, String sql, List<List<String>> storedFrom) {}

  final PlanContent content;
  final List<CubeContent> cubeContents;
  private final Advice advice;
  private final Background background;
  private final Lattices lattices;
  private final Map<Integer, Plan> shares = new ConcurrentHashMap<>();

  Plan(Advice advice, Background background) {
    this(
        advice,
        background,
        PlanContent.of(advice, background),
        IntStream.range(0, background.estimators().size())
            .mapToObj(
                cube -> CubeContent.of(advice.design(), cube, background.estimators().get(cube)))
            .toList());
  }

  Plan(Advice advice, Background background, PlanContent content, List<CubeContent> cubeContents) {
    this.advice = advice;
    this.background = background;
    this.content = content;
    this.cubeContents = cubeContents;
    lattices = advice.design().space().lattices();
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

  /** Returns the cube's name, or all their names. */
  public String name() {
    return String.join(", ", cubes());
  }

  /** Returns the names of its cubes. */
  public List<String> cubes() {
    return lattices.names();
  }

  /**
   * Returns one cube's share as a plan of its own. It has that cube's views under the same names,
   * and the reads of its facts. Its budget is what the other cubes leave, and its bound and curve
   * are that cube's.
   */
  public Plan cube(String name) {
    int position = lattices.position(name);
    return cubeContents.size() == 1
        ? this
        : shares.computeIfAbsent(
            position, cube -> new Plan(advice.share(cube), background.only(cube, lattices)));
  }

  /** Returns the rows of all its fact tables. */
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

  /** Returns the rows that the workload reads, whatever the plan lowers. */
  public Cost cost() {
    return content.cost();
  }

  /** Returns the log's time, if that is what the plan lowers. */
  public Optional<Time> time() {
    return Optional.ofNullable(content.time());
  }

  /** Returns the views, the one with the most benefit first. */
  public List<ChosenView> views() {
    return List.copyOf(content.views());
  }

  /**
   * Returns what to keep, add and drop, if the plan was made {@linkplain AdviceRequest#withExisting
   * from another}.
   */
  public Optional<Changes> changes() {
    return migration()
        .map(
            migration -> {
              List<String> names = views().stream().map(ChosenView::name).toList();
              return new Changes(
                  names.stream().filter(migration.kept()::contains).toList(),
                  names.stream().filter(name -> !migration.kept().contains(name)).toList(),
                  migration.dropped());
            });
  }

  Optional<Migration> migration() {
    return Optional.ofNullable(background.earlier())
        .map(
            earlier ->
                new Migration(
                    earlier,
                    design().views().stream()
                        .filter(view -> view.cuboid().exists())
                        .map(PlannedView::name)
                        .collect(Collectors.toSet())));
  }

  public List<String> warnings() {
    return List.copyOf(content.warnings());
  }

  /** Returns what the queries need, cube after cube. {@link #cube} tells them apart. */
  public List<Query> workload() {
    return ofAllCubes(CubeContent::workload);
  }

  /**
   * Returns every view that was considered, with its size as well as it is known, cube after cube.
   */
  public List<ViewSize> candidates() {
    return ofAllCubes(CubeContent::candidates);
  }

  /** Returns the levels of the views that were ruled out. */
  public List<List<String>> excluded() {
    return design().limits().excluded().stream().map(lattices::names).toList();
  }

  /** Returns cost against space, from the smallest budget to the largest. */
  public List<Point> curve() {
    return List.copyOf(content.curve());
  }

  /** Says why the view with these levels is or is not in the plan. */
  public Explanation explain(List<String> levels) {
    Cuboid view = lattices.cuboid(levels);
    Explainer.Verdict verdict = new Explainer(design()).explain(view);
    return new Explanation(
        lattices.label(view),
        verdict.chosen(),
        verdict.queries(),
        verdict.worth(),
        verdict.reason());
  }

  /** Returns the times of one cube under other choices of views, if the plan lowers time. */
  public Optional<WhatIf> whatIf(String cube) {
    return design()
        .time()
        .map(model -> new WhatIf(design().space(), model, lattices.position(cube)));
  }

  /** Returns a request for this plan's budget, most views, selector, cost, pins and exclusions. */
  public AdviceRequest request() {
    AdviceRequest request =
        AdviceRequest.defaults()
            .withBudget(Budget.parse(budget().requested()))
            .withMaxViews(budget().maxViews())
            .withSelector(selector())
            .withCost(time().isPresent() ? "time" : "rows")
            .withRefreshes(design().limits().objective().refreshes());
    for (Cuboid view : design().limits().pinned()) {
      request = request.withPinned(lattices.names(view));
    }
    for (List<String> levels : excluded()) {
      request = request.withExcluded(levels);
    }
    return request;
  }

  /**
   * Chooses again from the sizes in this plan, for another budget, most views, selector, pins or
   * exclusions. It reads no data and is quick, but the result is seldom confirmed.
   */
  public Plan replan(AdviceRequest request) {
    return new Plan(
        advice.replan(request.limits(lattices, design().space().time() != null)), background);
  }

  /** Returns the workload's statements, or none if the plan was made without one. */
  public List<Statement> queries() {
    return List.copyOf(content.queries());
  }

  /** Returns what the plan does for the whole workload. */
  public Outlook outlook() {
    return new LogOutlook(advice, content.queries()).outlook();
  }

  /** Returns the columns that views store, cube after cube. */
  public List<Aggregate> aggregates() {
    return ofAllCubes(CubeContent::aggregates);
  }

  /** Returns the SQL dialect of the cube's source. */
  public String dialect() {
    return Dialects.of(lattices.cubes().get(0)).toString();
  }

  /**
   * Creates the views in the cube's own database, in one transaction. If any name is taken, nothing
   * is created.
   */
  public void apply(ExportRequest request, Progress progress) {
    request.exporter(this).apply(progress);
  }

  /** Writes the views for another tool. */
  public Export export(ExportRequest request) {
    List<String> warnings = new ArrayList<>();
    Map<String, String> files = request.exporter(this).files(warnings::add);
    return new Export(files, warnings);
  }

  /**
   * Rewrites statements in a dialect (duckdb, postgres or spark) onto the views, or says why not.
   * It reads no data.
   */
  public Rewrites rewrite(List<String> statements, String dialect) {
    return Rewrites.of(
        Rewriting.onto(
            design(), design().viewSets(star -> star.in(Dialects.named(dialect))), statements));
  }

  /** Returns the summaries, which are all of one cube. */
  public Optional<Summaries> summaries() {
    return Optional.ofNullable(design().summary())
        .map(summary -> Summaries.of(summary, lattices.levels(summary.cube())));
  }

  /**
   * Rewrites statements onto the histograms' tables, which the duckdb and postgres exports make,
   * and the others onto the views.
   */
  public Rewrites rewriteApproximately(List<String> statements, String dialect) {
    return Rewrites.of(Approximator.rewrite(design(), Dialects.named(dialect), statements));
  }

  /**
   * Returns the levels of the views that the plain greedy picks from the sizes in this plan, in
   * order.
   */
  public List<List<String>> greedyPicks() {
    return Selector.HRU.select(design().goal(), design().space().rows()).keySet().stream()
        .map(lattices::names)
        .toList();
  }

  List<LoggedQueries.Entry> entries() {
    TimeCost time = design().space().time();
    List<Statement> queries = content.queries();
    return IntStream.range(0, queries.size())
        .mapToObj(
            i ->
                new LoggedQueries.Entry(
                    queries.get(i).sql(),
                    queries.get(i).weight(),
                    queries.get(i).sql().isEmpty() ? queries.get(i).reason() : null,
                    time == null ? null : time.log().statements().get(i).logged(),
                    List.of()))
        .toList();
  }

  /** Returns the query for the rows of any view, from the tables. */
  public String sql(List<String> levels) {
    return design().sql(lattices.cuboid(levels));
  }

  Design design() {
    return advice.design();
  }

  private <T> List<T> ofAllCubes(Function<CubeContent, List<T>> part) {
    return cubeContents.stream().flatMap(cube -> part.apply(cube).stream()).toList();
  }
}
