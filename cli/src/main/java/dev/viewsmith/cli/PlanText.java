package dev.viewsmith.cli;

import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.advisor.EstimatorUsed;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Words;
import java.util.List;

/** A plan as a table that a database's owner can act on. */
final class PlanText {
  private PlanText() {}

  static String of(Plan plan) {
    String heading =
        plan.name()
            + ": "
            + Words.count(plan.factRows(), "fact row")
            + ", "
            + Words.count(plan.candidates().size(), "candidate view")
            + ", sized by "
            + method(plan.estimator())
            + "\n\n";
    return heading
        + (plan.views().isEmpty() ? "No view is worth building within this budget.\n" : views(plan))
        + "\n"
        + totals(plan);
  }

  static String method(EstimatorUsed estimator) {
    return estimator.name()
        + (estimator.sampleRows() > 0 ? " on " + Words.count(estimator.sampleRows(), "row") : "");
  }

  private static String views(Plan plan) {
    List<String> names = plan.views().stream().map(Plan.ChosenView::name).toList();
    Grid table = new Grid(">#", "View", ">Rows", ">Bytes", ">Benefit", "Built from");
    StringBuilder notes = new StringBuilder();
    for (Plan.ChosenView view : plan.views()) {
      int number = names.indexOf(view.name()) + 1;
      int parent = names.indexOf(view.builtFrom());
      table.add(
          number,
          view.name() + (view.pinned() ? " (pinned)" : ""),
          (view.basis() == Basis.EXACT ? "" : "~") + Words.number((double) view.rows()),
          Words.bytes((double) view.bytes()),
          Words.number(view.benefit()),
          parent < 0 ? view.builtFrom() : "#" + (parent + 1));
      if (!letters(view.name()).endsWith(letters(view.label()))) {
        notes
            .append("#")
            .append(number)
            .append(" groups by ")
            .append(Grid.printable(view.label()))
            .append('\n');
      }
    }
    return table + (notes.isEmpty() ? "" : "\n" + notes);
  }

  private static String letters(String text) {
    return Words.fold(text).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  private static String totals(Plan plan) {
    Plan.BudgetUse budget = plan.budget();
    Plan.Cost cost = plan.cost();
    String space =
        budget.unit().equals("bytes")
            ? Words.bytes((double) budget.used()) + " of " + Words.bytes((double) budget.limit())
            : Words.number((double) budget.used()) + " of " + Words.count(budget.limit(), "row");
    return "Budget   "
        + space
        + " used ("
        + Words.percent((double) budget.used() / (double) Math.max(1, budget.limit()))
        + "), "
        + plan.views().size()
        + " of at most "
        + Words.count(budget.maxViews(), "view")
        + (plan.confirmed() ? ", counted exactly\n" : ", estimated: it may miss its budget\n")
        + "Saving   "
        + Words.percent(cost.before() == 0 ? 0 : 1 - cost.after() / cost.before())
        + " fewer rows read, from "
        + Words.number(cost.before())
        + " to "
        + Words.number(cost.after())
        + "\n";
  }
}
