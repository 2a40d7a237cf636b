package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.selection.Benefits;
import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeSet;

/**
 * Describes a choice of views as a plan: their order, names, benefits and parents, and its bound.
 */
record PlanAssembler(Board board, AdviceRequest request) {
  static final String UNCONFIRMED =
      "The plan was not confirmed. Its rows are estimates, and it may miss its budget.";
  static final String EMPTY = "The plan is empty: ";

  Plan assemble(Selector.Choice choice, List<Plan.Point> outlooks) {
    Map<View, Long> chosen = choice.views();
    Goal goal = board.goal(request);
    Levels levels = board.levels();
    boolean confirmed =
        chosen.keySet().stream().allMatch(view -> board.size(view).basis() == Basis.EXACT);
    List<String> warnings = new ArrayList<>(board.notes());
    if (!confirmed) {
      warnings.add(UNCONFIRMED);
    }
    if (chosen.isEmpty()) {
      warnings.add(EMPTY + whyEmpty(goal));
    }
    Plan.Cost cost = cost(goal, choice);
    List<Plan.ChosenView> views = views(goal, chosen);
    long used = goal.space(chosen);
    return new Plan(
        board,
        new Plan.Content(
            goal.factRows(),
            board.estimator(),
            request.selector.toString(),
            confirmed,
            new Plan.BudgetUse(
                request.budget.inBytes() ? "bytes" : "rows",
                goal.budget(),
                used,
                request.budget.toString(),
                goal.maxViews()),
            cost,
            views,
            board.storage().describe(board.star()),
            List.copyOf(board.lossy()),
            goal.excluded().stream().map(levels::names).toList(),
            Curve.through(
                new Plan.Point(goal.budget(), used, cost.after(), cost.candidateBound(), false),
                outlooks,
                cost.before()),
            warnings,
            Reads.served(board.statements(), levels, views),
            goal.workload().queries().stream()
                .map(query -> new Plan.Query(levels.names(query.view()), query.weight()))
                .toList(),
            ViewSize.all(levels, board.sizes(), board.rowBytes())),
        null);
  }

  private Plan.Cost cost(Goal goal, Selector.Choice choice) {
    double after = goal.cost(choice.views());
    double amongCandidates = Math.min(after, choice.bound());
    boolean listed = Lattice.isListed(board.levels());
    Collection<View> restsOn = listed ? board.sizes().keySet() : goal.workload().views();
    return new Plan.Cost(
        goal.cost(Map.of()),
        after,
        listed
            ? amongCandidates
            : Math.min(amongCandidates, Bounds.overAllViews(goal, board.rows())),
        restsOn.stream().allMatch(view -> board.size(view).basis() == Basis.EXACT),
        amongCandidates);
  }

  private List<Plan.ChosenView> views(Goal goal, Map<View, Long> chosen) {
    Levels levels = board.levels();
    Names names = new Names(board.star().tables().stream().map(Table::name).toList());
    Map<View, String> named = new HashMap<>();
    for (View view : new TreeSet<>(chosen.keySet())) {
      named.put(
          view,
          names.plain(
              board.star().cube().name() + (view.isTotal() ? " " : " by ") + levels.label(view)));
    }
    List<Plan.ChosenView> views = new ArrayList<>();
    Benefits.inOrder(goal, chosen)
        .forEach(
            (view, benefit) -> {
              String parent =
                  chosen.keySet().stream()
                      .filter(other -> !other.equals(view) && other.answers(view))
                      .min(
                          Comparator.comparingLong((View other) -> board.size(other).rows())
                              .thenComparing(Comparator.naturalOrder()))
                      .map(named::get)
                      .orElse(board.star().fact().name());
              Size size = board.size(view);
              views.add(
                  new Plan.ChosenView(
                      requireNonNull(named.get(view)),
                      levels.names(view),
                      levels.label(view),
                      size.rows(),
                      size.basis(),
                      size.rows() * board.rowBytes().applyAsLong(view),
                      benefit,
                      parent,
                      goal.pinned().contains(view)));
            });
    return views;
  }

  private String whyEmpty(Goal goal) {
    if (goal.workload().size() == 0) {
      return "no statement of the workload could be served by any view. The plan's queries give the"
          + " reasons.";
    }
    OptionalLong least =
        board.sizes().keySet().stream()
            .filter(
                view ->
                    board.size(view).rows() < goal.factRows()
                        && !goal.excluded().contains(view)
                        && goal.workload().answeredBy(view).length > 0)
            .mapToLong(view -> goal.space(view, board.size(view).rows()))
            .min();
    return least.isEmpty()
        ? "no view that answers a query is smaller than the fact table."
        : "no view fits the budget. The smallest that would help takes "
            + request.budget.describe(least.getAsLong())
            + ".";
  }
}
