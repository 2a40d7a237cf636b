package dev.viewsmith.summaries;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.View;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of some levels of one dimension, in order. Summaries work on positions in this list,
 * so text, dates and NULL are all alike to them.
 *
 * @param values for each rank, the text of each level's value, or null
 */
public record Axis(View levels, List<List<@Nullable String>> values) {
  public int size() {
    return values.size();
  }

  private List<@Nullable String> project(List<@Nullable String> value, View coarser) {
    int[] own = levels.levels();
    return IntStream.range(0, own.length)
        .filter(i -> coarser.has(own[i]))
        .<@Nullable String>mapToObj(value::get)
        .toList();
  }

  /** Returns the axis of some of these levels, in the order in which their values first occur. */
  public Axis rollUp(View coarser) {
    return new Axis(
        coarser, values.stream().map(value -> project(value, coarser)).distinct().toList());
  }

  /** Returns the rank of each value. */
  public Map<List<@Nullable String>, Integer> ranks() {
    Map<List<@Nullable String>, Integer> ranks = new HashMap<>();
    values.forEach(value -> ranks.put(value, ranks.size()));
    return ranks;
  }

  /** Returns the rank on a coarser axis of each rank on this one. */
  public int[] ranksOn(Axis coarser) {
    Map<List<@Nullable String>, Integer> ranks = coarser.ranks();
    return values.stream()
        .mapToInt(value -> requireNonNull(ranks.get(project(value, coarser.levels()))))
        .toArray();
  }

  /** Returns the axes of a coarser view. */
  public static List<Axis> rollUp(List<Axis> axes, View view) {
    return axes.stream()
        .filter(axis -> !axis.levels().intersect(view).isTotal())
        .map(axis -> axis.rollUp(axis.levels().intersect(view)))
        .toList();
  }
}
