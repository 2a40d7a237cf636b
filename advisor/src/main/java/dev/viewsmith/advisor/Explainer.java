package dev.viewsmith.advisor;

import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Says why a view is or is not in a plan, from the plan alone. */
final class Explainer {
  private final Plan plan;
  private final Board board;
  private final Goal goal;
  private final Budget budget;
  private final Map<View, Long> chosen;

  Explainer(Plan plan) {
    this.plan = plan;
    board = plan.board;
    goal = board.goal(plan.request());
    budget = plan.request().budget;
    chosen = plan.chosen();
  }

  Plan.Explanation explain(View view) {
    String label = board.levels().label(view);
    if (!board.sizes().containsKey(view)) {
      return new Plan.Explanation(
          label,
          false,
          0,
          0,
          "It was not among the candidates grown for this large lattice. Pin it to see what it"
              + " would do.");
    }
    Map<View, Long> changed = new HashMap<>(chosen);
    boolean isChosen = changed.remove(view) != null;
    if (!isChosen) {
      changed.put(view, board.size(view).rows());
    }
    double worth = Math.abs(goal.cost(changed) - plan.cost().after());
    int answered = goal.workload().answeredBy(view).length;
    return new Plan.Explanation(
        label,
        isChosen,
        answered,
        worth,
        isChosen ? whyIn(view, answered, worth) : whyOut(view, answered, worth));
  }

  private String whyIn(View view, int answered, double loss) {
    return (goal.pinned().contains(view) ? "It is pinned. " : "")
        + "It can answer "
        + Words.count(answered, "query")
        + " from "
        + Words.count(board.size(view).rows(), "row")
        + ". Without it, the plan would read "
        + Words.number(loss)
        + " more rows ("
        + share(loss)
        + ").";
  }

  private String whyOut(View view, int answered, double gain) {
    Size size = board.size(view);
    long space = goal.space(view, size.rows());
    String takes = (size.basis() == Basis.EXACT ? "" : "about ") + budget.describe(space);
    if (goal.excluded().contains(view)) {
      return "It is excluded.";
    }
    if (answered == 0) {
      return "It answers no query of the workload.";
    }
    if (size.rows() >= goal.factRows()) {
      return "It is as large as the fact table, so it would save nothing.";
    }
    if (space > goal.budget()) {
      return "It takes "
          + takes
          + ", and the whole budget is "
          + budget.describe(goal.budget())
          + ".";
    }
    if (gain == 0) {
      return "Every query that it answers is already answered by a view of the plan that is no"
          + " larger.";
    }
    long free = goal.budget() - plan.budget().used();
    String saves = "It would save " + Words.number(gain) + " more rows (" + share(gain) + ")";
    if (space <= free && chosen.size() < goal.maxViews()) {
      return saves
          + (gain <= Selector.NEXT_TO_NOTHING * plan.cost().after()
              ? ", which is next to nothing."
              : " on its estimated size. Pin it to have it counted.");
    }
    return saves
        + ", but "
        + (space > free
            ? "it takes "
                + takes
                + " and only "
                + budget.describe(free)
                + (free == 1 ? " is" : " are")
                + " free. "
            : "the plan already has its " + Words.count(goal.maxViews(), "view") + ". ")
        + trade(view);
  }

  /** Plans again with the view forced in. */
  private String trade(View view) {
    Set<View> pinned = new TreeSet<>(goal.pinned());
    pinned.add(view);
    Map<View, Long> rows = board.rows();
    if (pinned.size() > goal.maxViews()
        || pinned.stream().mapToLong(each -> goal.space(each, board.size(each).rows())).sum()
            > goal.budget()) {
      return "The pinned views leave no room for it.";
    }
    Goal forced =
        new Goal(
            goal.workload(),
            goal.factRows(),
            goal.budget(),
            goal.spacePerRow(),
            goal.maxViews(),
            pinned,
            goal.excluded());
    double more = goal.cost(Selector.BEST.select(forced, rows)) - plan.cost().after();
    return more > 0
        ? "Making room for it would cost "
            + Words.number(more)
            + " more rows ("
            + share(more)
            + ") than this plan."
        : "A plan that makes room for it looks at least as good on the sizes known. Pin it to"
            + " confirm that.";
  }

  private String share(double rows) {
    double share = rows / Math.max(1, plan.cost().after());
    return share < 0.0005 ? "under 0.1%" : Words.percent(share);
  }
}
