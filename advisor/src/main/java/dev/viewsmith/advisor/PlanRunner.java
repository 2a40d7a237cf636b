package dev.viewsmith.advisor;

import dev.viewsmith.advisor.execution.Approximator;
import dev.viewsmith.advisor.execution.Session;
import dev.viewsmith.advisor.execution.SummaryCheck;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.summaries.quasicube.QuasiCube;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs queries through a plan. Its views are built as temporary tables, when first needed, and go
 * when the runner is closed. Use a runner from one thread at a time.
 */
public final class PlanRunner implements AutoCloseable {
  private final Plan plan;
  final Session session;

  private PlanRunner(Plan plan, Progress progress) {
    this.plan = plan;
    session = new Session(plan.design(), progress);
  }

  /** Opens a runner, which reads the plan's tables, as they are then, when it first needs them. */
  public static PlanRunner open(Plan plan, Progress progress) {
    return new PlanRunner(plan, progress);
  }

  /**
   * Answers each query from its smallest view, or else from the tables. Anything but a query is
   * refused.
   */
  public Answers query(List<String> statements) {
    return Answers.of(session.answer(statements));
  }

  /** Answers each query from the plan's summaries, with a bound on its error, or else exactly. */
  public Answers queryApproximately(List<String> statements) {
    return approximate(statements, QuasiCube.STAGES - 1);
  }

  /**
   * Answers from a quasi-cube several times: roughly at first, and then with each further bin of
   * its kept cells.
   */
  public void queryWithRefinement(List<String> statements, Consumer<Answers> listener) {
    if (!plan.design().requiredSummary().form().equals("quasi-cube")) {
      throw new InputException(
          "Only a quasi-cube can be refined. Make the plan with --form quasi-cube.");
    }
    for (int stage = 0; stage < QuasiCube.STAGES; stage++) {
      listener.accept(approximate(statements, stage));
    }
  }

  /**
   * Builds range-sum structures on each view's cells and measures them, where a share such as
   * {@code 10%} of operations are updates.
   */
  public Layouts layout(String updates) {
    return Layouts.measure(session, plan.views(), updates);
  }

  private Answers approximate(List<String> statements, int stage) {
    try (Approximator approximator = new Approximator(session, stage)) {
      return Answers.of(approximator.answer(statements));
    }
  }

  /**
   * Returns each group of a view of the summarised cube, with its exact value and the summaries'
   * value.
   */
  public List<Summaries.Cell> compareSummary(List<String> levels) {
    Design design = plan.design();
    return new SummaryCheck(session)
            .groups(design.space().lattices().levels(design.requiredSummary().cube()).view(levels))
            .stream()
            .map(group -> new Summaries.Cell(group.name(), group.exact(), group.approximate()))
            .toList();
  }

  /** Does {@link #verify(List, int, Duration)} with a timeout of 60 seconds. */
  public Verification verify(List<Path> workloads, int mostQueries) {
    return verify(workloads, mostQueries, Verifier.DEFAULT_TIMEOUT);
  }

  /**
   * Builds every view, runs queries both ways, and compares their results and times. A query that
   * has no rewrite is timed too, read-only, unless it could have an effect.
   *
   * @param workloads files of queries, or none for the plan's own, or for one query on each view of
   *     the lattice
   * @param mostQueries how many to run at most: the most called, or a seeded choice of the
   *     lattice's
   * @param timeout how long a query that has no rewrite may run
   */
  public Verification verify(List<Path> workloads, int mostQueries, Duration timeout) {
    return new Verifier(plan, session).verify(workloads, mostQueries, timeout);
  }

  @Override
  public void close() {
    session.close();
  }
}
