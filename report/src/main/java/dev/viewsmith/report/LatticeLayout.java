package dev.viewsmith.report;

import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Places views in layers, from the finest at the top to the total at the bottom. Sweeps that move
 * each view to the middle of its neighbours keep the crossings few. Places run from 0 to 1.
 */
public final class LatticeLayout {
  private static final int SWEEPS = 8;

  /** A layer wider than this is staggered over several rows. */
  private static final int VIEWS_PER_ROW = 36;

  final double[] x;
  final double[] y;
  final int[][] parents;
  final int[][] children;

  /** The views that are shown. */
  final int[] shown;

  /** The distance between neighbours in the most crowded layer, across and down. */
  final double across;

  final double down;

  public LatticeLayout(PlanModel model) {
    this(model, IntStream.range(0, model.count()).toArray());
  }

  private LatticeLayout(PlanModel model, int[] shown) {
    this.shown = shown;
    x = new double[model.count()];
    y = new double[x.length];
    parents = new int[x.length][0];
    children = new int[x.length][0];
    Map<View, Integer> numbers = new HashMap<>();
    Arrays.stream(shown).forEach(view -> numbers.put(model.views().get(view), view));
    Lattice lattice = new Lattice(numbers.keySet());
    numbers.forEach(
        (view, number) -> {
          parents[number] = lattice.parents(view).stream().mapToInt(numbers::get).toArray();
          children[number] = lattice.children(view).stream().mapToInt(numbers::get).toArray();
        });
    List<List<Integer>> layers =
        new ArrayList<>(
            Arrays.stream(shown)
                .boxed()
                .collect(
                    Collectors.groupingBy(
                        view -> -model.views().get(view).size(),
                        TreeMap::new,
                        Collectors.toCollection(ArrayList::new)))
                .values());
    int widest = layers.stream().mapToInt(List::size).max().orElse(1);
    layers.forEach(layer -> spread(layer, widest));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      int[][] neighbours = sweep % 2 == 0 ? parents : children;
      for (int i = 0; i < layers.size(); i++) {
        List<Integer> layer = layers.get(sweep % 2 == 0 ? i : layers.size() - 1 - i);
        layer.forEach(
            view ->
                x[view] =
                    Arrays.stream(neighbours[view])
                        .mapToDouble(other -> x[other])
                        .average()
                        .orElse(x[view]));
        layer.sort(Comparator.comparingDouble(view -> x[view]));
        spread(layer, widest);
      }
    }
    int rows = (int) Math.ceil(Math.sqrt((double) widest / VIEWS_PER_ROW) - 0.4);
    for (int i = 0; i < layers.size(); i++) {
      int own =
          Math.max(
              1, (int) Math.ceil(rows * Math.sqrt((double) layers.get(i).size() / widest) - 0.3));
      for (int j = 0; j < layers.get(i).size(); j++) {
        y[layers.get(i).get(j)] =
            (i + 0.5 + (j % own - (own - 1) / 2.0) / (rows + 1)) / layers.size();
      }
    }
    across = (double) Math.max(1, rows) / widest;
    down = 1.0 / layers.size() / (rows > 1 ? rows * 0.75 : 1);
  }

  private void spread(List<Integer> layer, int widest) {
    double width = Math.sqrt((double) layer.size() / widest);
    for (int i = 0; i < layer.size(); i++) {
      x[layer.get(i)] = 0.5 + width * ((i + 0.5) / layer.size() - 0.5);
    }
  }

  /** Returns a layout of some views and their nearest neighbours. */
  public LatticeLayout around(PlanModel model, List<Integer> views) {
    return views.isEmpty()
        ? this
        : new LatticeLayout(
            model,
            views.stream()
                .flatMapToInt(
                    view ->
                        Stream.of(new int[] {view}, parents[view], children[view])
                            .flatMapToInt(Arrays::stream))
                .distinct()
                .sorted()
                .toArray());
  }

  /** Returns how many pairs of edges between the same two layers cross. */
  long crossings() {
    List<int[]> edges =
        Arrays.stream(shown)
            .boxed()
            .flatMap(
                view -> Arrays.stream(children[view]).mapToObj(child -> new int[] {view, child}))
            .toList();
    return edges.stream()
        .mapToLong(
            a ->
                edges.stream()
                    .filter(b -> y[a[0]] == y[b[0]] && x[a[0]] < x[b[0]] && x[a[1]] > x[b[1]])
                    .count())
        .sum();
  }
}
