package dev.viewsmith.report;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.advisor.WhatIf;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One cube's candidates by number, with what pictures of them need: who answers whom, and benefits.
 */
public final class PlanModel {
  private final Plan whole;
  private final Plan plan;
  private final List<ViewSize> sizes;
  private final Map<String, Integer> levels = new HashMap<>();
  private final List<View> views;
  private final Map<List<String>, Integer> numbers = new HashMap<>();
  private final List<Plan.Query> queries;

  /** Each set of levels that would serve a query, and the numbers of the queries that it would. */
  private final Workload options;

  private final List<List<Integer>> queriesOfOption;

  private final Optional<WhatIf> times;

  /** Models a plan's first cube, which is all of a plan of one. */
  public PlanModel(Plan plan) {
    this(plan, plan.cubes().get(0));
  }

  public PlanModel(Plan whole, String cube) {
    this.whole = whole;
    plan = whole.cube(cube);
    times = whole.whatIf(cube);
    sizes = plan.candidates();
    views = sizes.stream().map(size -> view(size.levels())).toList();
    sizes.forEach(size -> numbers.put(size.levels(), numbers.size()));
    queries = plan.workload();
    Map<View, List<Integer>> needing = new HashMap<>();
    for (int query = 0; query < queries.size(); query++) {
      for (List<String> option : optionsOf(queries.get(query))) {
        needing.computeIfAbsent(view(option), unused -> new ArrayList<>()).add(query);
      }
    }
    options = Workload.uniform(List.copyOf(needing.keySet()));
    queriesOfOption = options.views().stream().map(needing::get).toList();
  }

  private static List<List<String>> optionsOf(Plan.Query query) {
    return Stream.concat(Stream.of(query.levels()), query.alternatives().stream()).toList();
  }

  private View view(List<String> names) {
    return View.of(
        names.stream()
            .mapToInt(name -> levels.computeIfAbsent(name, unused -> levels.size()))
            .toArray());
  }

  /** Returns the cube's share of the plan. */
  public Plan plan() {
    return plan;
  }

  /** Returns the plan of all cubes. */
  public Plan whole() {
    return whole;
  }

  public String cube() {
    return plan.name();
  }

  /** Returns the number by which people know a view: its place in the whole plan, from 1. */
  public int number(Plan.ChosenView view) {
    return 1 + whole.views().stream().map(Plan.ChosenView::name).toList().indexOf(view.name());
  }

  /** Returns what part of the whole plan's cost a benefit is. */
  public double saving(double benefit) {
    return new PlanSummary(whole).part(benefit);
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
            <= whole.budget().limit()
        && size(view).rows() < plan.factRows();
  }

  /** Returns the rows that each query reads when some views are built. */
  double[] read(List<Integer> built) {
    double[] read = new double[queries.size()];
    Arrays.fill(read, (double) plan.factRows());
    for (int view : built) {
      answeredBy(view)
          .forEach(query -> read[query] = Math.min(read[query], (double) size(view).rows()));
    }
    return read;
  }

  /** Returns the numbers of the queries that a view can serve. */
  IntStream answeredBy(int view) {
    BitSet found = new BitSet();
    for (int option : options.answeredBy(views.get(view))) {
      queriesOfOption.get(option).forEach(found::set);
    }
    return found.stream();
  }

  /** Returns how each query fares when some views are built, if the plan lowers time. */
  Optional<List<WhatIf.Read>> timedReads(List<Integer> built) {
    return times.map(whatIf -> whatIf.reads(levelsOf(built)));
  }

  private List<List<String>> levelsOf(List<Integer> some) {
    return some.stream().map(view -> size(view).levels()).toList();
  }

  /**
   * Returns what each view that fits would save on top of some that are built: seconds if the plan
   * lowers time, and else weighted rows.
   */
  public double[] benefits(List<Integer> built) {
    return times.map(whatIf -> secondsSaved(whatIf, built)).orElseGet(() -> rowsSaved(built));
  }

  private double[] secondsSaved(WhatIf whatIf, List<Integer> built) {
    List<Integer> fitting = IntStream.range(0, count()).filter(this::fits).boxed().toList();
    double[] savings = whatIf.savings(levelsOf(fitting), levelsOf(built));
    double[] saved = new double[count()];
    for (int i = 0; i < savings.length; i++) {
      saved[fitting.get(i)] = savings[i];
    }
    return saved;
  }

  private double[] rowsSaved(List<Integer> built) {
    double[] read = read(built);
    return IntStream.range(0, count())
        .mapToDouble(
            view ->
                !fits(view)
                    ? 0
                    : answeredBy(view)
                        .mapToDouble(
                            query ->
                                queries.get(query).weight()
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
