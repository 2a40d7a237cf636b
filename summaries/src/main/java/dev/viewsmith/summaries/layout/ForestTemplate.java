package dev.viewsmith.summaries.layout;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The template of a hierarchically split cube forest (Johnson and Shasha 1999), pruned to some
 * views. In the full template every view has one path: its dimensions in order, each from coarse to
 * fine. Pruning keeps the paths of the wanted views.
 */
public record ForestTemplate(List<List<Integer>> paths) {
  /**
   * Returns the template of a cube's hierarchies for some of its views. A path's steps are level
   * numbers.
   */
  public static ForestTemplate of(Levels levels, Collection<View> wanted) {
    return new ForestTemplate(
        wanted.stream()
            .map(
                view ->
                    levels.parts(view).stream()
                        .flatMap(
                            part ->
                                Arrays.stream(part.levels())
                                    .boxed()
                                    .sorted(
                                        Comparator.comparingInt(
                                            level -> levels.closure(level).size())))
                        .toList())
            .toList());
  }

  static boolean startsWith(List<Integer> path, List<Integer> prefix) {
    return path.size() >= prefix.size() && path.subList(0, prefix.size()).equals(prefix);
  }

  /**
   * Returns the path from the root to each leaf: the keys of a composite index, which serves every
   * view on the way. The spine that serves the most weight not yet served comes first.
   *
   * @param weights for each of the template's paths
   */
  public List<List<Integer>> spines(double[] weights) {
    List<List<Integer>> spines = new ArrayList<>();
    Set<Integer> left =
        IntStream.range(0, paths.size())
            .filter(i -> !paths.get(i).isEmpty())
            .boxed()
            .collect(Collectors.toCollection(TreeSet::new));
    while (!left.isEmpty()) {
      Map<List<Integer>, Double> own = new HashMap<>();
      left.forEach(i -> own.merge(paths.get(i), weights[i], Double::sum));
      List<Integer> spine =
          left.stream()
              .map(paths::get)
              .max(
                  Comparator.<List<Integer>>comparingDouble(
                          path ->
                              IntStream.rangeClosed(1, path.size())
                                  .mapToDouble(
                                      length -> own.getOrDefault(path.subList(0, length), 0.0))
                                  .sum())
                      .thenComparingInt(List::size))
              .orElseThrow();
      spines.add(spine);
      left.removeIf(i -> startsWith(spine, paths.get(i)));
    }
    return spines;
  }
}
