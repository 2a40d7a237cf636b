package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;

/** Says why a view is or is not in a plan, from the plan alone. */
public final class Explainer {
  private final SearchSpace search;
  private final Goal goal;
  private final SpaceLimit budget;
  private final Map<Cuboid, Long> chosen;
  private final double after;
  private final boolean refreshed;
  private final boolean timed;

  /** What the log costs beyond the goal's queries, which no view can change. */
  private final double rest;

  /**
   * Why a view is or is not in a design.
   *
   * @param queries how many of the workload's queries it can answer
   * @param worth what dropping it would lose, or adding it would save
   */
  public record Verdict(boolean chosen, int queries, double worth, String reason) {}

  public Explainer(Design design) {
    search = design.space();
    goal = design.goal();
    budget = design.limits().budget();
    chosen = design.chosen();
    after = goal.cost(chosen);
    refreshed = design.limits().objective().refreshes() > 0;
    timed = design.limits().objective().time();
    rest = design.time().map(time -> time.log().onFacts() - goal.cost(Map.of())).orElse(0.0);
  }

  /** Says why a design has no views. */
  public String whyEmpty() {
    if (goal.workload().queries().isEmpty()) {
      return "no statement of the workload could be served by any view. The plan's queries give the"
          + " reasons.";
    }
    OptionalLong least =
        search.rows().entrySet().stream()
            .filter(
                view ->
                    goal.costs().mayPay(view.getKey(), view.getValue())
                        && !goal.excluded().contains(view.getKey())
                        && goal.workload().answeredBy(view.getKey()).length > 0)
            .mapToLong(view -> goal.space(view.getKey(), view.getValue()))
            .min();
    return least.isEmpty()
        ? "no view that answers a query is smaller than the fact table."
        : least.getAsLong() <= goal.budget()
            ? (refreshed
                ? "no view saves more time than its refreshes take."
                : "no view would make the log quicker.")
            : "no view fits the budget. The smallest that would help takes "
                + budget.describe(least.getAsLong())
                + "."
                + (budget.inBytes() ? whySoLarge() : "");
  }

  private String whySoLarge() {
    return search
        .cubes()
        .get(0)
        .footprint()
        .storage()
        .map(
            storage ->
                switch (storage.engine()) {
                  case DUCKDB -> " DuckDB gives each table at least one block of 256 KiB.";
                  case POSTGRES ->
                      " PostgreSQL gives a view and each of its indexes whole pages of 8 KiB.";
                  case SPARK -> "";
                })
        .orElse("");
  }

  public Verdict explain(Cuboid levels) {
    Cuboid view =
        chosen.containsKey(levels)
            ? levels
            : chosen.keySet().stream()
                .filter(kept -> kept.anew().equals(levels))
                .findFirst()
                .orElse(levels);
    if (!search.isSized(view)) {
      return new Verdict(
          false,
          0,
          0,
          "It was not among the candidates grown for this large lattice. Pin it to see what it"
              + " would do.");
    }
    Map<Cuboid, Long> changed = new HashMap<>(chosen);
    boolean isChosen = changed.remove(view) != null;
    if (!isChosen) {
      changed.put(view, search.size(view).rows());
    }
    double worth =
        Math.max(
            0,
            (isChosen ? 1 : -1) * (goal.cost(changed) - after)
                + goal.costs().opening(view, search.size(view).rows()));
    int answered = goal.workload().answeredBy(view).length;
    return new Verdict(
        isChosen,
        answered,
        worth,
        isChosen ? whyIn(view, answered, worth) : whyOut(view, answered, worth));
  }

  private String whyIn(Cuboid view, int answered, double loss) {
    return (goal.pinned().contains(view) ? "It is pinned. " : "")
        + "It can answer "
        + Words.count(answered, "query")
        + " from "
        + Words.count(search.size(view).rows(), "row")
        + (timed ? ". Without it, the log would take " : ". Without it, the plan would cost ")
        + goal.costs().describe(loss)
        + " more ("
        + share(loss)
        + ").";
  }

  private String whyOut(Cuboid view, int answered, double gain) {
    Size size = search.size(view);
    long space = goal.space(view, size.rows());
    String takes = (size.basis() == Basis.EXACT ? "" : "about ") + budget.describe(space);
    if (goal.excluded().contains(view)) {
      return "It is excluded.";
    }
    if (answered == 0) {
      return "It answers no query of the workload.";
    }
    if (!goal.costs().mayPay(view, size.rows())) {
      return "It is as large as the fact table, so it would save nothing.";
    }
    if (space > goal.budget()) {
      return "It takes "
          + takes
          + ", and the whole budget is "
          + budget.describe(goal.budget())
          + ".";
    }
    if (gain < 1e-6) {
      return "Every query that it answers is already answered at no more cost.";
    }
    long free = goal.budget() - goal.space(chosen);
    String saves = "It would save " + goal.costs().describe(gain) + " more (" + share(gain) + ")";
    double upkeep = goal.costs().opening(view, size.rows());
    if (gain <= upkeep) {
      return saves
          + (refreshed
              ? ", and refreshing it would cost " + goal.costs().describe(upkeep) + "."
              : ", which is next to nothing.");
    }
    if (!search.existing().isEmpty() && gain - upkeep <= Review.LEAST_GAIN * after) {
      return saves + ", which is too little to change the views that exist.";
    }
    if (space <= free && chosen.size() < goal.maxViews()) {
      return saves
          + (gain <= Selector.NEXT_TO_NOTHING * after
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
  private String trade(Cuboid view) {
    Set<Cuboid> pinned = new TreeSet<>(goal.pinned());
    pinned.add(view);
    Map<Cuboid, Long> rows = search.rows();
    if (pinned.size() > goal.maxViews()
        || pinned.stream().mapToLong(each -> goal.space(each, search.size(each).rows())).sum()
            > goal.budget()) {
      return "The pinned views leave no room for it.";
    }
    double more = goal.cost(Selector.BEST.select(goal.withPinned(pinned), rows)) - after;
    return more > 0
        ? "Making room for it would cost "
            + goal.costs().describe(more)
            + " more ("
            + share(more)
            + ") than this plan."
        : "A plan that makes room for it looks at least as good on the sizes known. Pin it to"
            + " confirm that.";
  }

  private String share(double cost) {
    double share = cost / Math.max(1, rest + after);
    return share < 0.0005 ? "under 0.1%" : Words.percent(share);
  }
}
