package dev.viewsmith.report;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A plan's views as a table, in time if that is what the plan lowers, and otherwise in rows. */
public record ViewTable(Plan plan) {
  /** Returns all the views. In time, it leaves out what they are built from, to fit a terminal. */
  public Grid narrow() {
    return of(plan.views(), plan.time().isEmpty());
  }

  /** Returns some of the views, under their numbers in the whole plan. */
  Grid of(List<Plan.ChosenView> some, boolean withParents) {
    List<String> names = plan.views().stream().map(Plan.ChosenView::name).toList();
    Map<String, Function<Plan.ChosenView, Object>> columns = new LinkedHashMap<>();
    columns.put(">#", view -> names.indexOf(view.name()) + 1);
    columns.put("View", view -> view.name() + (view.pinned() ? " (pinned)" : ""));
    columns.put(">Rows", view -> PlanSummary.rows(view.rows(), view.basis()));
    columns.put(">Bytes", view -> Words.bytes((double) view.bytes()));
    if (plan.time().isPresent()) {
      columns.put(">Saves", view -> Words.seconds(requireNonNull(view.seconds()).saved()));
      columns.put(">Refresh", view -> Words.seconds(requireNonNull(view.seconds()).refresh()));
    } else {
      columns.put(">Benefit", view -> Words.number(view.benefit()));
    }
    if (withParents) {
      columns.put(
          "Built from",
          view ->
              names.contains(view.builtFrom())
                  ? "#" + (names.indexOf(view.builtFrom()) + 1)
                  : view.builtFrom());
    }
    some.stream()
        .filter(view -> !layout(view).isEmpty())
        .findFirst()
        .ifPresent(view -> columns.put(layoutHeading(view), ViewTable::layout));
    Grid table = new Grid(columns.keySet().toArray(String[]::new));
    some.forEach(
        view -> table.add(columns.values().stream().map(column -> column.apply(view)).toArray()));
    return table;
  }

  /** Returns what to call a view's {@link #layout}. */
  public static String layoutHeading(Plan.ChosenView view) {
    return view.indexes().isEmpty() ? "Sorted by" : "Indexes";
  }

  /** Returns a view's indexes, or else its order, or else nothing. */
  public static String layout(Plan.ChosenView view) {
    return view.indexes().isEmpty()
        ? String.join(", ", view.order())
        : view.indexes().stream()
            .map(index -> "(" + String.join(", ", index) + ")")
            .collect(Collectors.joining(" "));
  }
}
