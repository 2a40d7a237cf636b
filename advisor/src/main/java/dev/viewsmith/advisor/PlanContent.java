package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.planning.Advice;
import dev.viewsmith.advisor.planning.Appraisal;
import dev.viewsmith.advisor.planning.Curve;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.Explainer;
import dev.viewsmith.advisor.planning.Lattices;
import dev.viewsmith.advisor.planning.Limits;
import dev.viewsmith.advisor.planning.Objective;
import dev.viewsmith.advisor.planning.PlannedView;
import dev.viewsmith.advisor.planning.SearchSpace;
import dev.viewsmith.advisor.planning.SpaceLimit;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plan in the records of the public API, which are also the fields of its document. */
record PlanContent(
    long factRows,
    EstimatorUsed estimator,
    String selector,
    boolean confirmed,
    Plan.BudgetUse budget,
    Plan.Cost cost,
    Plan.@Nullable Time time,
    List<Plan.ChosenView> views,
    List<Plan.Point> curve,
    List<String> warnings,
    List<Plan.Statement> queries) {
  private static final String UNCONFIRMED =
      "The plan was not confirmed. Its rows are estimates, and it may miss its budget.";
  private static final String UNWEIGHED =
      "The bytes of some views were not confirmed on the data, so the built views may miss the"
          + " budget.";
  private static final String EMPTY = "The plan is empty: ";

  static PlanContent of(Advice advice, Background background) {
    Design design = advice.design();
    Limits limits = design.limits();
    Goal goal = design.goal();
    Appraisal cost = advice.rows().cost();
    Optional<PlanTimes> times = PlanTimes.of(design);
    List<String> warnings = new ArrayList<>(background.notes());
    if (!design.isConfirmed()) {
      warnings.add(UNCONFIRMED);
    } else if (limits.budget().inBytes()
        && !design.views().stream().allMatch(design.space()::isMeasured)) {
      warnings.add(UNWEIGHED);
    }
    if (design.views().isEmpty()) {
      warnings.add(EMPTY + new Explainer(design).whyEmpty());
    }
    return new PlanContent(
        design.space().factRows(),
        background.estimator(),
        limits.selector().toString(),
        design.isConfirmed(),
        new Plan.BudgetUse(
            limits.budget().inBytes() ? "bytes" : "rows",
            goal.budget(),
            goal.space(design.chosen()),
            limits.budget().text(),
            limits.maxViews()),
        new Plan.Cost(
            cost.before(), cost.after(), cost.lowerBound(), cost.proven(), cost.candidateBound()),
        times.map(each -> each.describe(requireNonNull(advice.time()))).orElse(null),
        design.views().stream()
            .map(view -> describe(view, design, times.map(each -> each.seconds(view)).orElse(null)))
            .toList(),
        advice.rows().curve().stream()
            .map(
                point ->
                    new Plan.Point(
                        point.budget(),
                        point.space(),
                        point.cost(),
                        point.candidateBound(),
                        point.knee()))
            .toList(),
        List.copyOf(warnings),
        Reads.served(background.statements(), design));
  }

  private static Plan.ChosenView describe(
      PlannedView view, Design design, Plan.@Nullable ViewSeconds seconds) {
    Star star = design.space().stars().get(view.cuboid().cube());
    Levels levels = star.cube().levels();
    return new Plan.ChosenView(
        view.name(),
        levels.names(view.cuboid().view()),
        levels.label(view.cuboid().view()),
        view.rows(),
        view.basis(),
        view.bytes(),
        view.benefit(),
        requireNonNullElse(view.parent(), star.fact().name()),
        design.limits().pinned().contains(view.cuboid()),
        star.cube().name(),
        names(levels, view.layout().order()),
        view.layout().indexes().stream().map(index -> names(levels, index)).toList(),
        seconds);
  }

  private static List<String> names(Levels levels, List<Integer> numbers) {
    return numbers.stream().map(level -> levels.get(level).name()).toList();
  }

  private static Layout layout(Levels levels, Plan.ChosenView view) {
    Function<List<String>, List<Integer>> numbers =
        names ->
            names.stream()
                .map(name -> levels.leading(levels.view(List.of(name))).levels()[0])
                .toList();
    return new Layout(numbers.apply(view.order()), view.indexes().stream().map(numbers).toList());
  }

  /** Returns the advice that this describes, given what the cubes' own fields say. */
  Advice bind(
      SearchSpace space, Set<String> kept, Set<Cuboid> excluded, @Nullable CubeSummary summary) {
    Lattices lattices = space.lattices();
    Function<Plan.ChosenView, Cuboid> cuboid =
        view -> {
          int cube = lattices.position(view.cube());
          return new Cuboid(
              cube,
              lattices.levels(cube).view(view.levels()),
              kept.contains(view.name()) ? view.name() : null);
        };
    Set<String> names = views.stream().map(Plan.ChosenView::name).collect(Collectors.toSet());
    return new Advice(
        new Design(
            space,
            new Limits(
                SpaceLimit.parse(budget.requested()),
                budget.maxViews(),
                views.stream()
                    .filter(Plan.ChosenView::pinned)
                    .map(cuboid)
                    .collect(Collectors.toSet()),
                excluded,
                Selector.named(selector),
                time == null ? Objective.ROWS : new Objective(true, time.refreshes())),
            views.stream()
                .map(
                    view ->
                        new PlannedView(
                            view.name(),
                            cuboid.apply(view),
                            view.rows(),
                            view.basis(),
                            view.bytes(),
                            view.benefit(),
                            names.contains(view.builtFrom()) ? view.builtFrom() : null,
                            view.seconds() == null
                                ? view.benefit()
                                : PlanTimes.saving(view.seconds()),
                            layout(lattices.levels(lattices.position(view.cube())), view)))
                .toList(),
            summary),
        new Advice.Verdict(
            new Appraisal(
                cost.before(),
                cost.after(),
                cost.lowerBound(),
                cost.proven(),
                cost.candidateBound()),
            curve.stream()
                .map(
                    point ->
                        new Curve.Point(
                            point.budget(),
                            point.space(),
                            point.cost(),
                            point.candidateBound(),
                            point.knee()))
                .toList()),
        time == null ? null : PlanTimes.bind(time, requireNonNull(space.time())));
  }

  /** Returns the warnings about the data, as opposed to those about this choice of views. */
  List<String> notes() {
    return warnings.stream()
        .filter(
            warning ->
                !warning.equals(UNCONFIRMED)
                    && !warning.equals(UNWEIGHED)
                    && !warning.startsWith(EMPTY))
        .toList();
  }
}
