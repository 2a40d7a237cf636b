package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.workload.BoundStatement;
import dev.viewsmith.advisor.workload.MatchedStatement;
import dev.viewsmith.lattice.View;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some cubes that are ready to be sized, and the log that they are to serve.
 *
 * @param statements none where there is no log
 */
public record Survey(List<CubeStatistics> cubes, List<MatchedStatement> statements) {
  static Survey of(List<CubeStatistics> cubes, List<BoundStatement> log) {
    return new Survey(
        cubes, MatchedStatement.all(log, cubes.stream().map(CubeStatistics::workload).toList()));
  }

  public JointWorkload workload() {
    return new JointWorkload(
        cubes.size(),
        IntStream.range(0, cubes.size())
            .boxed()
            .flatMap(cube -> cubes.get(cube).workload().queries(cube).stream())
            .toList());
  }

  /** Returns what to warn of about one cube. */
  public List<String> warnings(int cube) {
    return statements.isEmpty()
        ? cubes.get(cube).listingNotes(View.TOTAL)
        : cubes.get(cube).warnings();
  }
}
