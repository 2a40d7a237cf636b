package dev.viewsmith.advisor.summary;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.summaries.quasicube.QuasiCube;
import java.util.List;
import java.util.Map;

/**
 * Small stand-ins for one measure of one cube, with their numbers.
 *
 * @param cube the position of that cube
 * @param histogramBytes what the histogram form takes, whichever form this is
 * @param directBytes what a histogram on every view would take
 * @param exactBytes what the finest view's cells would take
 */
public record CubeSummary(
    int cube,
    String form,
    double error,
    String measure,
    long histogramBytes,
    long directBytes,
    long exactBytes,
    List<Part> parts,
    SummaryData data) {
  /**
   * One summary.
   *
   * @param errors the mean relative error of each view that it answers
   */
  public record Part(
      String name,
      View view,
      String kind,
      int entries,
      long bytes,
      String description,
      Map<View, Double> errors) {}

  /** Returns the same summary, for a plan of its cube alone. */
  public CubeSummary alone() {
    return new CubeSummary(
        0, form, error, measure, histogramBytes, directBytes, exactBytes, parts, data);
  }

  /** Returns the summaries as tables, with a quasi-cube wholly refined. */
  public List<SummaryTable> tables(Levels levels) {
    return tables(levels, QuasiCube.STAGES - 1);
  }

  /** The same with a quasi-cube refined up to a stage. */
  public List<SummaryTable> tables(Levels levels, int stage) {
    return data.tables(levels, parts, stage);
  }
}
