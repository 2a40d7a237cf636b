package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.selection.Benefits;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Names;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeSet;

/** Describes a choice of views as a plan: their order, names, benefits and parents. */
record PlanAssembler(Subject subject, AdviceRequest request, Goal goal, Map<View, Size> sizes) {
  Plan assemble(Map<View, Long> chosen, EstimatorUsed estimator) {
    Levels levels = subject.levels();
    boolean confirmed =
        chosen.keySet().stream().allMatch(view -> size(view).basis() == Basis.EXACT);
    List<String> warnings = new ArrayList<>(subject.warnings());
    if (!confirmed) {
      warnings.add(
          "The plan was not confirmed. Its rows are estimates, and it may miss its budget.");
    }
    if (chosen.isEmpty()) {
      warnings.add(whyEmpty());
    }
    return new Plan(
        subject.star(),
        new Plan.Content(
            goal.factRows(),
            estimator,
            request.selector.toString(),
            confirmed,
            new Plan.BudgetUse(
                request.budget.inBytes() ? "bytes" : "rows",
                goal.budget(),
                goal.space(chosen),
                request.budget.toString(),
                goal.maxViews()),
            new Plan.Cost(goal.cost(Map.of()), goal.cost(chosen)),
            views(chosen),
            warnings,
            goal.workload().queries().stream()
                .map(query -> new Plan.Query(levels.names(query.view()), query.weight()))
                .toList(),
            subject.describe(sizes)));
  }

  private Size size(View view) {
    return requireNonNull(sizes.get(view));
  }

  private List<Plan.ChosenView> views(Map<View, Long> chosen) {
    Levels levels = subject.levels();
    Names names = new Names(subject.star().tables().stream().map(Table::name).toList());
    Map<View, String> named = new HashMap<>();
    for (View view : new TreeSet<>(chosen.keySet())) {
      named.put(
          view,
          names.plain(
              subject.star().cube().name() + (view.isTotal() ? " " : " by ") + levels.label(view)));
    }
    List<Plan.ChosenView> views = new ArrayList<>();
    Benefits.inOrder(goal, chosen)
        .forEach(
            (view, benefit) -> {
              String parent =
                  chosen.keySet().stream()
                      .filter(other -> !other.equals(view) && other.answers(view))
                      .min(
                          Comparator.comparingLong((View other) -> size(other).rows())
                              .thenComparing(Comparator.naturalOrder()))
                      .map(named::get)
                      .orElse(subject.star().fact().name());
              Size size = size(view);
              views.add(
                  new Plan.ChosenView(
                      requireNonNull(named.get(view)),
                      levels.names(view),
                      levels.label(view),
                      size.rows(),
                      size.basis(),
                      size.rows() * subject.rowBytes(view),
                      benefit,
                      parent,
                      goal.pinned().contains(view)));
            });
    return views;
  }

  private String whyEmpty() {
    OptionalLong least =
        sizes.keySet().stream()
            .filter(
                view ->
                    size(view).rows() < goal.factRows()
                        && !goal.excluded().contains(view)
                        && goal.workload().answeredBy(view).length > 0)
            .mapToLong(view -> goal.space(view, size(view).rows()))
            .min();
    return least.isEmpty()
        ? "The plan is empty: no view that answers a query is smaller than the fact table."
        : "The plan is empty: no view fits the budget. The smallest that would help takes "
            + Words.count(least.getAsLong(), request.budget.inBytes() ? "byte" : "row")
            + ".";
  }
}
