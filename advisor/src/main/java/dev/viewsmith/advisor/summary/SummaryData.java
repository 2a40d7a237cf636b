package dev.viewsmith.advisor.summary;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.summaries.Axis;
import dev.viewsmith.summaries.quasicube.QuasiCube;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers behind a {@link CubeSummary}.
 *
 * @param aggregate the measure's SQL
 * @param rows the rows of each part, in the order of the parts
 */
public record SummaryData(String aggregate, List<Values> dimensions, List<List<double[]>> rows) {
  /** The values of one dimension in the order of their ranks, as text. */
  public record Values(
      List<String> levels, List<String> types, List<List<@Nullable String>> values) {}

  static SummaryData of(
      Levels levels,
      String aggregate,
      List<Axis> axes,
      List<String> types,
      List<List<double[]>> rows) {
    return new SummaryData(
        aggregate,
        axes.stream()
            .map(
                axis ->
                    new Values(
                        levels.names(axis.levels()),
                        Arrays.stream(axis.levels().levels()).mapToObj(types::get).toList(),
                        axis.values()))
            .toList(),
        rows);
  }

  /** Returns the summaries as tables, with a quasi-cube refined up to a stage. */
  List<SummaryTable> tables(Levels levels, List<CubeSummary.Part> parts, int stage) {
    List<Axis> finest =
        dimensions.stream()
            .map(dimension -> new Axis(levels.view(dimension.levels()), dimension.values()))
            .toList();
    List<String> types = new ArrayList<>(Collections.nCopies(levels.size(), ""));
    for (int axis = 0; axis < finest.size(); axis++) {
      int[] own = finest.get(axis).levels().levels();
      for (int i = 0; i < own.length; i++) {
        types.set(own[i], dimensions.get(axis).types().get(i));
      }
    }
    return IntStream.range(0, rows.size())
        .mapToObj(
            i -> {
              CubeSummary.Part part = parts.get(i);
              List<Axis> axes = Axis.rollUp(finest, part.view());
              List<View> serves = List.copyOf(part.errors().keySet());
              if (part.kind().equals("quasi-cube")) {
                return new SummaryTable(
                    part.name(),
                    SummaryTable.Kind.BOUNDED,
                    axes,
                    new QuasiCube(axes.size(), rows.get(i)).expand(stage),
                    types,
                    serves);
              }
              return new SummaryTable(
                  part.name(),
                  SummaryTable.Kind.valueOf(part.kind().toUpperCase(Locale.ROOT)),
                  axes,
                  rows.get(i),
                  types,
                  serves);
            })
        .toList();
  }
}
