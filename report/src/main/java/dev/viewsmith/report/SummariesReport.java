package dev.viewsmith.report;

import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A plan's summaries as a table and in words. */
public record SummariesReport(Summaries summaries) {
  public String heading() {
    return "Summaries of " + summaries.measure() + " within " + Words.percent(summaries.error());
  }

  public Grid table() {
    Grid table = new Grid("Summary", "On", "Holds", ">Bytes", "Serves", ">Error");
    for (Summaries.Part part : summaries.parts()) {
      for (Summaries.Served view : part.serves()) {
        boolean first = view.equals(part.serves().get(0));
        table.add(
            first ? part.name() : "",
            first ? part.label() : "",
            first ? part.description() : "",
            first ? part.bytes() : "",
            view.label(),
            Words.percent(view.error()));
      }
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
