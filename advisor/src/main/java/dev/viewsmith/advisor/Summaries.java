package dev.viewsmith.advisor;

import java.util.List;

/**
 * Small stand-ins for one measure of the cube, from which queries get approximate answers. Bytes
 * are 8 for each stored number, without the dimensions' lists of values, which every form needs.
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
      List<Served> serves) {}

  /**
   * A view that a summary answers, with the mean relative error of its cells as measured on what is
   * stored.
   */
  public record Served(List<String> levels, String label, double error) {}

  /** One group of a view, with its exact value and the summaries' value. */
  public record Cell(String group, double exact, double approximate) {}
}
