package dev.viewsmith.summaries.histogram;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.summaries.Cells;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Histograms from which every wanted view can be answered within a mean relative error.
 *
 * @param directNumbers what a histogram on each wanted view would take
 */
public record Configuration(Rule rule, List<Part> parts, long directNumbers) {
  /** The most views to cover, and the most cells of the finest. Time grows with their product. */
  public static final int MOST_VIEWS = 256;

  public static final int MOST_CELLS = 1_000_000;

  /**
   * The most cells watched, summed over every edge of the lattice, and the most for which every
   * rule is tried.
   */
  private static final long MOST_WORK = 20_000_000;

  private static final long MOST_WORK_FOR_ALL_RULES = 100_000;

  /** Rounding in running sums must not let an error just over the limit pass. */
  private static final double MARGIN = 1 - 1e-9;

  /** A histogram or exact cells as rows of numbers, with the error of each view that it serves. */
  public record Part(View view, boolean exact, List<double[]> rows, Map<View, Double> errors) {
    public long numbers() {
      return (long) rows.size() * rows.get(0).length;
    }
  }

  public long numbers() {
    return parts.stream().mapToLong(Part::numbers).sum();
  }

  /** Covers the wanted views from the candidates, which include them and the view of the cells. */
  public static Configuration of(
      Cells finest, Lattice candidates, Set<View> wanted, double error, Progress progress) {
    List<View> views = candidates.views();
    List<Cells> rolled = Parallel.map(views.size(), i -> finest.rollUp(views.get(i)));
    Map<View, Cells> cells = new HashMap<>();
    Map<View, Set<View>> below = new HashMap<>();
    for (View view : views) {
      cells.put(view, rolled.get(cells.size()));
      Set<View> reached = new TreeSet<>(wanted.contains(view) ? Set.of(view) : Set.of());
      candidates.children(view).forEach(child -> reached.addAll(requireNonNull(below.get(child))));
      below.put(view, reached);
    }
    long work =
        below.values().stream()
            .flatMap(Set::stream)
            .mapToLong(view -> requireNonNull(cells.get(view)).size())
            .sum();
    if (work > MOST_WORK) {
      throw new InputException(
          "Histograms for these views would compare "
              + Words.count(work, "cell")
              + ", and the limit is "
              + Words.number(MOST_WORK)
              + ". Give a --workload, or a cube with fewer levels.");
    }
    List<View> useful =
        views.stream()
            .filter(view -> !requireNonNull(below.get(view)).isEmpty())
            .sorted(Comparator.reverseOrder())
            .toList();
    List<Rule> rules =
        work <= MOST_WORK_FOR_ALL_RULES
            ? List.of(Rule.values())
            : List.of(Rule.V_OPTIMAL, Rule.RELATIVE);
    Task task = Task.start(progress, "Building histograms", (long) useful.size() * rules.size());
    List<SetCover.Source> sources =
        Parallel.map(
            useful.size() * rules.size(),
            i -> {
              View view = useful.get(i / rules.size());
              SetCover.Source source =
                  weigh(
                      requireNonNull(cells.get(view)),
                      rules.get(i % rules.size()),
                      requireNonNull(below.get(view)).stream().map(cells::get).toList(),
                      error,
                      progress);
              task.advance(1);
              return source;
            });
    return IntStream.range(0, rules.size())
        .mapToObj(
            rule ->
                build(
                    rules.get(rule),
                    IntStream.range(0, useful.size())
                        .mapToObj(i -> sources.get(i * rules.size() + rule))
                        .toList(),
                    wanted,
                    cells))
        .min(
            Comparator.comparingLong(Configuration::numbers)
                .thenComparingLong(Configuration::directNumbers))
        .orElseThrow();
  }

  /** One pass of splits gives the weight of every edge from a view. */
  static SetCover.Source weigh(
      Cells cells, Rule rule, List<Cells> watched, double error, Progress progress) {
    Histogram histogram = new Histogram(cells, rule, watched);
    Map<View, BitSet> good = new LinkedHashMap<>();
    watched.forEach(target -> good.put(target.view(), new BitSet()));
    List<BitSet> counts = List.copyOf(good.values());
    do {
      Task.checkCancelled(progress);
      for (int i = 0; i < counts.size(); i++) {
        counts.get(i).set(histogram.size(), histogram.error(i) <= error * MARGIN);
      }
    } while (!counts.stream().allMatch(each -> each.get(histogram.size())) && histogram.split());
    return new SetCover.Source(
        cells.view(), Bucket.numbers(cells.axes().size()), cells.numbers(), good);
  }

  private static Configuration build(
      Rule rule, List<SetCover.Source> sources, Set<View> wanted, Map<View, Cells> cells) {
    Map<SetCover.Source, Set<View>> greedy = SetCover.cover(sources, wanted);
    // The greedy is only near to optimal, so one histogram on the finest view can beat it.
    Map<SetCover.Source, Set<View>> single = Map.of(sources.get(0), wanted);
    List<Part> parts =
        (SetCover.cost(single) < SetCover.cost(greedy) ? single : greedy)
            .entrySet().stream()
                .map(
                    source ->
                        part(
                            requireNonNull(cells.get(source.getKey().view())),
                            rule,
                            source.getKey().weight(source.getValue()),
                            new TreeSet<>(source.getValue()).stream().map(cells::get).toList()))
                .toList();
    return new Configuration(
        rule,
        parts,
        sources.stream()
            .filter(source -> wanted.contains(source.view()))
            .mapToLong(
                source ->
                    source.cost(
                        Math.max(
                            1, requireNonNull(source.good().get(source.view())).nextSetBit(0))))
            .sum());
  }

  private static Part part(Cells cells, Rule rule, int buckets, List<Cells> served) {
    Map<View, Double> errors = new LinkedHashMap<>();
    if (buckets == SetCover.EXACT) {
      served.forEach(target -> errors.put(target.view(), 0.0));
      return new Part(cells.view(), true, cells.rows(), errors);
    }
    Histogram histogram = new Histogram(cells, rule, served);
    for (int size = 1; size < buckets; size++) {
      histogram.split();
    }
    served.forEach(target -> errors.put(target.view(), histogram.error(errors.size())));
    return new Part(
        cells.view(), false, histogram.buckets().stream().map(Bucket::row).toList(), errors);
  }
}
