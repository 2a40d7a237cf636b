package dev.viewsmith.report;

import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A plan's summaries as a table and in words. */
public record SummariesReport(Summaries summaries) {
  public String heading() {
    return "Summaries of " + summaries.measure() + " within " + Words.percent(summaries.error());
  }

  /** Returns what each summary is. */
  public Grid parts() {
    Grid table = new Grid("Summary", "On", ">Bytes", "Holds");
    summaries
        .parts()
        .forEach(part -> table.add(part.name(), part.label(), part.bytes(), part.description()));
    return table;
  }

  /** Returns the views with the summary that serves each, the largest errors first. */
  public Grid errors(int most) {
    Grid table = new Grid("View", ">Mean error", "From");
    List<Map.Entry<Summaries.Served, String>> served =
        summaries.parts().stream()
            .flatMap(part -> part.serves().stream().map(view -> Map.entry(view, part.name())))
            .sorted(Comparator.comparingDouble(view -> -view.getKey().error()))
            .toList();
    served.stream()
        .limit(most)
        .forEach(
            view ->
                table.add(
                    view.getKey().label(), Words.percent(view.getKey().error()), view.getValue()));
    if (served.size() > most) {
      table.add(
          "and " + Words.count((long) served.size() - most, "more view") + ", none worse", "", "");
    }
    return table;
  }

  /** Returns the bytes of these summaries and of their alternatives. */
  public Map<String, Long> sizes() {
    Map<String, Long> sizes = new LinkedHashMap<>();
    if (!summaries.form().equals("histogram")) {
      sizes.put("the " + summaries.form(), summaries.bytes());
    }
    sizes.put("the best histograms", summaries.histogramBytes());
    sizes.put("a histogram per view", summaries.directBytes());
    sizes.put("the exact cells", summaries.exactBytes());
    return sizes;
  }

  public String comparison() {
    return sizes().entrySet().stream()
            .map(size -> Words.bytes((double) size.getValue()) + " for " + size.getKey())
            .collect(Collectors.joining(", ", "Space: ", "."))
        + (summaries.bytes() >= summaries.exactBytes()
            ? " Summaries do not pay here: the exact cells are no larger."
            : "");
  }
}
