package dev.viewsmith.summaries.histogram;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.View;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Algorithm 6.1 of Poosala, Ganti and Ioannidis: buy the buckets that cover the most views for
 * their space, again and again. Topping up a chosen histogram costs only the extra buckets.
 *
 * <p>Error does not always fall as buckets are added, so a top-up must keep what it already covers.
 */
final class SetCover {
  /** The number of buckets that stands for a view's exact cells. */
  static final int EXACT = Integer.MAX_VALUE;

  /**
   * A view on which a histogram can be built.
   *
   * @param good for each view that it answers, the bucket counts at which that view is within the
   *     error
   */
  record Source(View view, int numbersPerBucket, long exactNumbers, Map<View, BitSet> good) {
    long cost(int buckets) {
      return buckets == EXACT ? exactNumbers : (long) numbersPerBucket * buckets;
    }

    /**
     * Returns the fewest buckets that serve all these views, or the exact cells if those are no
     * larger.
     */
    int weight(Collection<View> views) {
      BitSet all = (BitSet) requireNonNull(good.get(views.iterator().next())).clone();
      views.forEach(view -> all.and(requireNonNull(good.get(view))));
      return all.isEmpty() || cost(all.nextSetBit(0)) >= exactNumbers ? EXACT : all.nextSetBit(0);
    }

    boolean serves(View view, int buckets) {
      return good.containsKey(view) && (buckets == EXACT || good.get(view).get(buckets));
    }

    long cost(Collection<View> views) {
      return views.isEmpty() ? 0 : cost(weight(views));
    }
  }

  private SetCover() {}

  /** Returns the views that each chosen source serves. */
  static Map<Source, Set<View>> cover(List<Source> sources, Set<View> wanted) {
    Map<Source, Set<View>> chosen = new LinkedHashMap<>();
    Set<View> marked = new TreeSet<>(wanted);
    while (!marked.isEmpty()) {
      Source best = null;
      List<View> bestGain = List.of();
      double bestRatio = -1;
      for (Source source : sources) {
        Set<View> served = chosen.getOrDefault(source, Set.of());
        IntStream edges =
            marked.stream()
                .filter(source.good()::containsKey)
                .mapToInt(
                    view ->
                        source.weight(Stream.concat(served.stream(), Stream.of(view)).toList()));
        for (int buckets : edges.distinct().toArray()) {
          List<View> gain = marked.stream().filter(view -> source.serves(view, buckets)).toList();
          double ratio =
              gain.size() / Math.max(0.5, (double) (source.cost(buckets) - source.cost(served)));
          if (ratio > bestRatio) {
            best = source;
            bestGain = gain;
            bestRatio = ratio;
          }
        }
      }
      chosen.computeIfAbsent(requireNonNull(best), source -> new TreeSet<>()).addAll(bestGain);
      bestGain.forEach(marked::remove);
    }
    return tidy(chosen);
  }

  /**
   * Early picks are often made needless by later ones, so a source goes where another can take its
   * views for less.
   */
  private static Map<Source, Set<View>> tidy(Map<Source, Set<View>> chosen) {
    for (Source source : List.copyOf(chosen.keySet())) {
      Map<Source, Set<View>> without = new LinkedHashMap<>();
      chosen.forEach((other, views) -> without.put(other, new TreeSet<>(views)));
      Set<View> orphans = requireNonNull(without.remove(source));
      boolean placed =
          orphans.stream()
              .allMatch(
                  view ->
                      without.entrySet().stream()
                          .filter(other -> other.getKey().good().containsKey(view))
                          .min(
                              Comparator.comparingLong(
                                  other ->
                                      other
                                              .getKey()
                                              .cost(
                                                  Stream.concat(
                                                          other.getValue().stream(),
                                                          Stream.of(view))
                                                      .toList())
                                          - other.getKey().cost(other.getValue())))
                          .map(other -> other.getValue().add(view))
                          .isPresent());
      if (placed && cost(without) <= cost(chosen)) {
        chosen.clear();
        chosen.putAll(without);
      }
    }
    return chosen;
  }

  static long cost(Map<Source, Set<View>> chosen) {
    return chosen.entrySet().stream()
        .mapToLong(source -> source.getKey().cost(source.getValue()))
        .sum();
  }
}
