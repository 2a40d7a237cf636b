package dev.viewsmith.report;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.support.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's candidates by number, with what pictures of them need: who answers whom, and benefits.
 */
public final class PlanModel {
  private final Plan plan;
  private final List<ViewSize> sizes;
  private final Map<String, Integer> levels = new HashMap<>();
  private final List<View> views;
  private final Map<List<String>, Integer> numbers = new HashMap<>();
  private final Workload workload;

  public PlanModel(Plan plan) {
    this.plan = plan;
    sizes = plan.candidates();
    views = sizes.stream().map(size -> view(size.levels())).toList();
    sizes.forEach(size -> numbers.put(size.levels(), numbers.size()));
    workload =
        new Workload(
            plan.workload().stream()
                .map(query -> new Workload.Query(view(query.levels()), query.weight()))
                .toList());
  }

  private View view(List<String> names) {
    return View.of(
        names.stream()
            .mapToInt(name -> levels.computeIfAbsent(name, unused -> levels.size()))
            .toArray());
  }

  public Plan plan() {
    return plan;
  }

  public int count() {
    return views.size();
  }

  public ViewSize size(int view) {
    return sizes.get(view);
  }

  List<View> views() {
    return views;
  }

  /** Returns the number of the candidate with exactly these levels, or -1. */
  public int find(@Nullable List<String> names) {
    return numbers.getOrDefault(names, -1);
  }

  public boolean answers(int finer, int coarser) {
    return views.get(finer).answers(views.get(coarser));
  }

  public List<Integer> chosen() {
    return plan.views().stream().map(view -> find(view.levels())).toList();
  }

  public boolean fits(int view) {
    return (plan.budget().unit().equals("bytes") ? size(view).bytes() : size(view).rows())
            <= plan.budget().limit()
        && size(view).rows() < plan.factRows();
  }

  /** Returns the rows that each query reads when some views are built. */
  double[] read(List<Integer> built) {
    return workload.read(
        built.stream().distinct().collect(Collectors.toMap(views::get, view -> size(view).rows())),
        plan.factRows());
  }

  Workload workload() {
    return workload;
  }

  /**
   * Returns the weighted rows that each view that fits would save on top of some that are built.
   */
  public double[] benefits(List<Integer> built) {
    double[] read = read(built);
    return IntStream.range(0, count())
        .mapToDouble(
            view ->
                !fits(view)
                    ? 0
                    : Arrays.stream(workload.answeredBy(views.get(view)))
                        .mapToDouble(
                            query ->
                                workload.weight(query)
                                    * Math.max(0, read[query] - (double) size(view).rows()))
                        .sum())
        .toArray();
  }

  /** Returns the views that have a level whose name holds each word of a text. */
  public BitSet search(String text) {
    List<String> words = List.of(Words.fold(text).split("[\\s,]+", -1));
    BitSet found = new BitSet();
    IntStream.range(0, count())
        .filter(
            view ->
                words.stream()
                    .allMatch(
                        word ->
                            Words.fold(String.join(" ", size(view).levels())).contains(word)
                                || size(view).label().contains(word)))
        .forEach(found::set);
    return found;
  }
}
