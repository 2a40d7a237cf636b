package dev.viewsmith.advisor.execution;

import dev.viewsmith.advisor.planning.IndexAdviser;
import dev.viewsmith.advisor.planning.PlannedView;
import dev.viewsmith.advisor.summary.Summariser;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.summaries.Cells;
import dev.viewsmith.summaries.histogram.Configuration;
import dev.viewsmith.summaries.layout.LayoutTrial;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds range-sum structures on the cells of a design's views, and measures them on the queries
 * that each view serves.
 */
public record LayoutTrials(Session session) {
  public List<LayoutTrial.Outcome> run(PlannedView view) {
    long memory = Math.min(1L << 29, Runtime.getRuntime().maxMemory() / 4);
    View levels = view.cuboid().view();
    if (view.rows() > Math.min(Configuration.MOST_CELLS, memory / 100 / (1 + levels.size()))) {
      return List.of(
          new LayoutTrial.Outcome(
              "all",
              "the view's " + Words.count(view.rows(), "cell") + " are too many to hold in memory",
              0,
              0,
              0,
              0,
              0));
    }
    Cells cells =
        Summariser.cells(
            session.stars().get(view.cuboid().cube()),
            session.database(),
            levels,
            Exprs.COUNT_ROWS);
    List<List<Integer>> queries =
        Stream.concat(
                Stream.of(levels),
                new IndexAdviser(session.design()).served(view).stream().map(Workload.Query::view))
            .map(
                query ->
                    IntStream.range(0, cells.axes().size())
                        .filter(axis -> !cells.axes().get(axis).levels().intersect(query).isTotal())
                        .boxed()
                        .toList())
            .toList();
    return new LayoutTrial(cells, queries, memory).run(session.progress());
  }
}
