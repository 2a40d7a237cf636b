package dev.viewsmith.summaries.layout;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A cube forest: a search tree for each step of a template, with a sum at every key. */
public final class CubeForest implements RangeSums {
  /** About what the JVM takes for a key with its tree entry. */
  static final int BYTES_PER_KEY = 120;

  private final ForestTemplate template;
  private final int[] extents;
  private final Map<List<Integer>, Set<Integer>> branches = new HashMap<>();
  private final Node root = new Node();
  private long touched;
  private long keys;

  private static final class Node {
    double sum;
    Map<Integer, NavigableMap<Integer, Node>> trees = Map.of();
  }

  /** An amount to add to a cell. */
  public record Update(int[] cell, double amount) {}

  /** The steps of the template's paths are positions in a cell's coordinates. */
  public CubeForest(ForestTemplate template, int[] extents) {
    this.template = template;
    this.extents = extents.clone();
    template
        .paths()
        .forEach(
            path ->
                IntStream.range(0, path.size())
                    .forEach(
                        i ->
                            branches
                                .computeIfAbsent(path.subList(0, i), unused -> new TreeSet<>())
                                .add(path.get(i))));
  }

  @Override
  public void add(int[] cell, double amount) {
    addAll(List.of(new Update(cell, amount)));
  }

  /** Adds a batch. It is sorted on the way down, so each key that it touches is written once. */
  public void addAll(List<Update> batch) {
    addAll(root, List.of(), batch);
  }

  private void addAll(Node node, List<Integer> path, List<Update> batch) {
    touched++;
    node.sum += batch.stream().mapToDouble(Update::amount).sum();
    for (int step : branches.getOrDefault(path, Set.of())) {
      if (node.trees.isEmpty()) {
        node.trees = new HashMap<>(2);
      }
      NavigableMap<Integer, Node> tree =
          node.trees.computeIfAbsent(step, unused -> new TreeMap<>());
      List<Integer> longer = Stream.concat(path.stream(), Stream.of(step)).toList();
      keys -= tree.size();
      batch.stream()
          .collect(
              Collectors.groupingBy(
                  update -> update.cell()[step], TreeMap::new, Collectors.toList()))
          .forEach(
              (key, run) -> addAll(tree.computeIfAbsent(key, unused -> new Node()), longer, run));
      keys += tree.size();
    }
  }

  /**
   * A point query is a box of one value on the axes that it names, and of all values on the others.
   */
  @Override
  public double sum(int[] low, int[] high) {
    List<Integer> limited =
        IntStream.range(0, low.length)
            .filter(axis -> low[axis] > 0 || high[axis] < extents[axis] - 1)
            .boxed()
            .toList();
    List<Integer> path =
        template.paths().stream()
            .filter(each -> each.containsAll(limited))
            .map(
                each ->
                    each.subList(0, 1 + limited.stream().mapToInt(each::indexOf).max().orElse(-1)))
            .min(Comparator.comparingInt(List::size))
            .orElseThrow(
                () -> new IllegalArgumentException("The template has no path with " + limited));
    return sum(root, path, 0, low, high);
  }

  private double sum(Node node, List<Integer> path, int depth, int[] low, int[] high) {
    touched++;
    if (depth == path.size()) {
      return node.sum;
    }
    int step = path.get(depth);
    double sum = 0;
    for (Node child :
        node.trees
            .getOrDefault(step, Collections.emptyNavigableMap())
            .subMap(low[step], true, high[step], true)
            .values()) {
      sum += sum(child, path, depth + 1, low, high);
    }
    return sum;
  }

  @Override
  public long touched() {
    return touched;
  }

  @Override
  public long bytes() {
    return (keys + 1) * BYTES_PER_KEY;
  }

  /** Returns at least the keys that some cells can take. */
  double mostKeys(int cells) {
    return branches.entrySet().stream()
        .mapToDouble(
            branch ->
                branch.getValue().stream()
                    .mapToDouble(
                        step ->
                            Math.min(
                                cells,
                                branch.getKey().stream()
                                    .mapToDouble(axis -> extents[axis])
                                    .reduce(extents[step], (a, b) -> a * b)))
                    .sum())
        .sum();
  }
}
