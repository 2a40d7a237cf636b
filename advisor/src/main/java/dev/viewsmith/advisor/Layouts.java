package dev.viewsmith.advisor;

import dev.viewsmith.advisor.execution.LayoutTrials;
import dev.viewsmith.advisor.execution.Session;
import dev.viewsmith.advisor.format.Json;
import dev.viewsmith.advisor.format.Quantity;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.summaries.layout.LayoutTrial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How best to store each of a plan's views for range sums.
 *
 * @param updates the share of operations that are updates
 */
public record Layouts(double updates, List<ViewLayout> views) {
  /**
   * One view.
   *
   * @param layout the quickest of its candidates, or "none" where nothing fits in memory
   */
  public record ViewLayout(
      String name, List<String> levels, long rows, String layout, List<Candidate> candidates) {
    private static ViewLayout of(Plan.ChosenView view, List<Candidate> candidates) {
      return new ViewLayout(
          view.name(),
          view.levels(),
          view.rows(),
          candidates.stream()
              .filter(candidate -> candidate.leftOut() == null)
              .min(Comparator.comparingDouble(Candidate::meanMicros))
              .map(Candidate::layout)
              .orElse("none"),
          candidates);
    }
  }

  /**
   * One structure's figures for one operation, or the reason why it was left out.
   *
   * @param meanMicros the mix of queries and updates that was asked for
   * @param queryCells the stored values that a query touches; likewise {@code updateCells}
   */
  public record Candidate(
      String layout,
      @Nullable String leftOut,
      long bytes,
      double meanMicros,
      double queryMicros,
      double updateMicros,
      double queryCells,
      double updateCells) {
    private static Candidate of(LayoutTrial.Outcome outcome, double updates) {
      return new Candidate(
          outcome.layout(),
          outcome.leftOut(),
          outcome.bytes(),
          (updates * outcome.updateNanos() + (1 - updates) * outcome.queryNanos()) / 1000,
          outcome.queryNanos() / 1000,
          outcome.updateNanos() / 1000,
          outcome.queryCells(),
          outcome.updateCells());
    }
  }

  /** Measures the layouts of some views of a session's design. */
  static Layouts measure(Session session, List<Plan.ChosenView> views, String updates) {
    double share =
        Quantity.parse(updates)
            .filter(given -> given.isShare() && given.amount().doubleValue() <= 100)
            .map(given -> given.amount().doubleValue() / 100)
            .orElseThrow(
                () ->
                    new InputException(
                        "'"
                            + updates
                            + "' cannot be the share of updates. Give one from 0% to 100%, such as"
                            + " 10%."));
    Task task = Task.start(session.progress(), "Measuring layouts", views.size());
    List<ViewLayout> layouts = new ArrayList<>();
    for (Plan.ChosenView view : views) {
      layouts.add(
          ViewLayout.of(
              view,
              new LayoutTrials(session)
                  .run(session.design().named(view.name())).stream()
                      .map(outcome -> Candidate.of(outcome, share))
                      .toList()));
      task.advance(1);
    }
    return new Layouts(share, List.copyOf(layouts));
  }

  /** Returns the {@code viewsmith-layouts} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-layouts", 1, this));
  }
}
