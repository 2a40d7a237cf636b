package dev.viewsmith.ui;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.report.CubeShare;
import dev.viewsmith.sources.DataLocation;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Inputs that have been opened, with their first plan.
 *
 * @param saved whether that plan was read from a file, and no data has been
 * @param drawn whether the cubes were drawn from the log
 * @param measure the measure that the plan summarises, or else the first of the cube on show
 */
record Opened(
    Inputs inputs, Advisor advisor, Shown shown, boolean saved, boolean drawn, String measure) {
  /** Opens inputs, and shows the cube that saves the most. Nothing stays open if that fails. */
  static Opened of(Inputs given, AdviceRequest request, Progress progress) {
    Examples.Inputs inputs = Examples.resolve(given.names(), given.logs(), progress);
    Advisor advisor = Advisor.open(inputs.names(), inputs.workloads(), progress);
    try {
      boolean data = inputs.names().stream().allMatch(DataLocation::isData);
      boolean saved =
          !data && given.workloads().isEmpty() && Plan.isPlan(Path.of(inputs.names().get(0)));
      Plan plan =
          saved
              ? Plan.read(Path.of(inputs.names().get(0)))
              : advisor.advise(
                  given.workloads().isEmpty() ? request : request.withWorkloads(given.logs()));
      String cube =
          Collections.max(CubeShare.all(plan), Comparator.comparingDouble(CubeShare::benefit))
              .cube();
      return new Opened(
          given.absolute(),
          advisor,
          Shown.of(plan, cube, null),
          saved,
          data && !inputs.workloads().isEmpty(),
          summarised(plan)
              .orElse(CubeNames.of(plan, cube).name(advisor.cube(cube).measures().get(0))));
    } catch (RuntimeException e) {
      advisor.close();
      throw e;
    }
  }

  private static Optional<String> summarised(Plan plan) {
    return plan.summaries()
        .flatMap(
            summaries ->
                plan.cubes().stream()
                    .filter(cube -> plan.cube(cube).summaries().isPresent())
                    .findFirst()
                    .map(cube -> CubeNames.of(plan, cube).name(summaries.measure())));
  }

  /** Returns the full names of one cube's measures. */
  List<String> measures(String cube) {
    return advisor.cube(cube).measures().stream()
        .map(CubeNames.of(shown.plan(), cube)::name)
        .toList();
  }
}
