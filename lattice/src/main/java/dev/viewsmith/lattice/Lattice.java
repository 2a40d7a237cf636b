package dev.viewsmith.lattice;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.AsUnmodifiableGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleDirectedGraph;

/**
 * Views, ordered by which answers which (Harinarayan, Rajaraman and Ullman 1996). An edge leads
 * from a view to each view that it answers with no other in between.
 */
public final class Lattice {
  /** The most views that are listed one by one. */
  public static final int MOST_LISTED = 20_000;

  private final List<View> views;
  private final Graph<View, DefaultEdge> graph = new SimpleDirectedGraph<>(DefaultEdge.class);

  /** Orders any set of views. */
  public Lattice(Collection<View> views) {
    this.views = views.stream().distinct().sorted().toList();
    this.views.forEach(graph::addVertex);
    SubsetIndex index = new SubsetIndex(this.views);
    List<BitSet> below = new ArrayList<>();
    for (View view : this.views) {
      BitSet answered = index.answeredBy(view);
      answered.clear(below.size());
      BitSet left = (BitSet) answered.clone();
      // The last view left is below no other that is left, since views are sorted by their levels.
      for (int child = left.length() - 1; child >= 0; child = left.previousSetBit(child - 1)) {
        graph.addEdge(view, this.views.get(child));
        left.andNot(below.get(child));
      }
      below.add(answered);
    }
  }

  /** Returns whether the whole lattice is small enough to list. */
  public static boolean isListed(Levels levels) {
    return levels.viewCount().compareTo(BigInteger.valueOf(MOST_LISTED)) <= 0;
  }

  /**
   * Lists the views of at most k dimensions, with k as large as fits in {@link #MOST_LISTED}. In a
   * small lattice that is every view.
   */
  public static List<View> list(Levels levels) {
    return list(levels, View.TOTAL);
  }

  /**
   * The same among the views that answer a base view, where k counts the dimensions that differ
   * from it.
   */
  public static List<View> list(Levels levels, View base) {
    List<List<View>> steps = steps(levels, base);
    List<View> views = new ArrayList<>();
    extend(steps, base, 0, listedDimensions(levels, base), views);
    Collections.sort(views);
    return List.copyOf(views);
  }

  /** Returns each dimension's groupings that are finer than the base's. */
  private static List<List<View>> steps(Levels levels, View base) {
    return IntStream.range(0, levels.dimensions().size())
        .mapToObj(
            d -> {
              View part = base.intersect(levels.byDimension().get(d));
              return levels.groupings(d).stream()
                  .filter(grouping -> grouping.answers(part) && !grouping.equals(part))
                  .toList();
            })
        .toList();
  }

  /** Returns the k of {@link #list}. */
  public static int listedDimensions(Levels levels, View base) {
    List<List<View>> steps = steps(levels, base);
    int dimensions = levels.dimensions().size();
    double[] withExactly = new double[dimensions + 1];
    withExactly[0] = 1;
    for (int d = 0; d < dimensions; d++) {
      for (int k = d + 1; k > 0; k--) {
        withExactly[k] += withExactly[k - 1] * steps.get(d).size();
      }
    }
    double total = 1;
    int k = 0;
    while (k < dimensions && total + withExactly[k + 1] <= MOST_LISTED) {
      total += withExactly[++k];
    }
    return k;
  }

  private static void extend(
      List<List<View>> steps, View view, int from, int more, List<View> views) {
    views.add(view);
    for (int d = from; more > 0 && d < steps.size(); d++) {
      for (View grouping : steps.get(d)) {
        extend(steps, view.union(grouping), d + 1, more - 1, views);
      }
    }
  }

  /** Returns the views from the coarsest to the finest. */
  public List<View> views() {
    return views;
  }

  /** Returns the nearest views that answer this one. */
  public List<View> parents(View view) {
    return Graphs.predecessorListOf(graph, view);
  }

  /** Returns the nearest views that this one answers. */
  public List<View> children(View view) {
    return Graphs.successorListOf(graph, view);
  }

  public Graph<View, DefaultEdge> graph() {
    return new AsUnmodifiableGraph<>(graph);
  }
}
