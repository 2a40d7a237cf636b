package dev.viewsmith.advisor;

import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.advisor.summary.SummaryData;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Small stand-ins for one measure of a cube, from which queries get approximate answers. Bytes are
 * 8 for each stored number, without the dimensions' lists of values, which every form needs.
 *
 * @param error the error asked for, as a fraction
 * @param histogramBytes what the histogram form takes, whichever form this is
 * @param directBytes what a histogram on every view would take
 * @param exactBytes what the finest view's cells would take
 */
public record Summaries(
    String form,
    double error,
    String measure,
    long bytes,
    long histogramBytes,
    long directBytes,
    long exactBytes,
    List<Part> parts) {
  /**
   * One summary.
   *
   * @param kind "histogram", "exact", "quasi-cube" or "sample"
   * @param entries its buckets, cells or rows
   * @param description what it holds, in words
   */
  public record Part(
      String name,
      List<String> levels,
      String label,
      String kind,
      int entries,
      long bytes,
      String description,
      List<Served> serves) {
    private static Part of(CubeSummary.Part part, Levels levels) {
      return new Part(
          part.name(),
          levels.names(part.view()),
          levels.label(part.view()),
          part.kind(),
          part.entries(),
          part.bytes(),
          part.description(),
          part.errors().entrySet().stream()
              .map(
                  served ->
                      new Served(
                          levels.names(served.getKey()),
                          levels.label(served.getKey()),
                          served.getValue()))
              .toList());
    }

    private CubeSummary.Part bind(Levels all) {
      Map<View, Double> errors = new LinkedHashMap<>();
      serves.forEach(served -> errors.put(all.view(served.levels()), served.error()));
      return new CubeSummary.Part(
          name, all.view(levels), kind, entries, bytes, description, errors);
    }
  }

  /**
   * A view that a summary answers, with the mean relative error of its cells as measured on what is
   * stored.
   */
  public record Served(List<String> levels, String label, double error) {}

  /** One group of a view, with its exact value and the summaries' value. */
  public record Cell(String group, double exact, double approximate) {}

  static Summaries of(CubeSummary summary, Levels levels) {
    return new Summaries(
        summary.form(),
        summary.error(),
        summary.measure(),
        summary.parts().stream().mapToLong(CubeSummary.Part::bytes).sum(),
        summary.histogramBytes(),
        summary.directBytes(),
        summary.exactBytes(),
        summary.parts().stream().map(part -> Part.of(part, levels)).toList());
  }

  /** Returns the summary that this describes, given its cube and its numbers. */
  CubeSummary bind(int cube, Levels levels, SummaryData data) {
    return new CubeSummary(
        cube,
        form,
        error,
        measure,
        histogramBytes,
        directBytes,
        exactBytes,
        parts.stream().map(part -> part.bind(levels)).toList(),
        data);
  }
}
