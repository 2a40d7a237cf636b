package dev.viewsmith.advisor;

import dev.viewsmith.advisor.format.Quantity;
import dev.viewsmith.advisor.planning.Lattices;
import dev.viewsmith.advisor.planning.Limits;
import dev.viewsmith.advisor.planning.Objective;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.advisor.summary.SummaryRequest;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a plan is to achieve. It is immutable: each {@code with} method returns a changed copy, or
 * throws {@link InputException} for a value that makes no sense.
 */
public final class AdviceRequest {
  // These are set only on a fresh copy, before anyone else sees it.
  Budget budget = Budget.parse("10%");
  int maxViews = 20;
  Sizing sizing = Sizing.defaults();
  Selector selector = Selector.BEST;
  boolean confirm = true;
  @Nullable String cost;
  double refreshes;
  List<String> without = List.of();
  @Nullable Double error;
  @Nullable String measure;
  String form = "histogram";
  @Nullable List<Path> workloads;
  List<List<String>> pinned = List.of();
  List<List<String>> excluded = List.of();

  @Nullable Plan existing;

  private AdviceRequest() {}

  /** Returns a request for a confirmed plan of at most 20 views in 10% of the fact table's rows. */
  public static AdviceRequest defaults() {
    return new AdviceRequest();
  }

  private AdviceRequest with(Consumer<AdviceRequest> change) {
    AdviceRequest copy = new AdviceRequest();
    copy.budget = budget;
    copy.maxViews = maxViews;
    copy.sizing = sizing;
    copy.selector = selector;
    copy.confirm = confirm;
    copy.cost = cost;
    copy.refreshes = refreshes;
    copy.without = without;
    copy.error = error;
    copy.measure = measure;
    copy.form = form;
    copy.workloads = workloads;
    copy.pinned = pinned;
    copy.excluded = excluded;
    copy.existing = existing;
    change.accept(copy);
    return copy;
  }

  public AdviceRequest withBudget(Budget space) {
    return with(copy -> copy.budget = space);
  }

  public AdviceRequest withMaxViews(int count) {
    if (count < 1) {
      throw new InputException("The most views must be 1 or more, not " + count + ".");
    }
    return with(copy -> copy.maxViews = count);
  }

  public AdviceRequest withSizing(Sizing how) {
    return with(copy -> copy.sizing = how);
  }

  /**
   * Plans for the queries in these files and logs, in place of the cube file's own. With none,
   * every view is one query.
   */
  public AdviceRequest withWorkloads(List<Path> files) {
    return with(copy -> copy.workloads = List.copyOf(files));
  }

  /** Adds summaries that answer every view of the workload within an error, such as {@code 10%}. */
  public AdviceRequest withError(String share) {
    return with(copy -> copy.error = Quantity.share(share, "the error of summaries"));
  }

  /**
   * Names the measure to summarise, such as {@code revenue} or {@code orders:revenue}. It is
   * otherwise the first cube's first.
   */
  public AdviceRequest withMeasure(String name) {
    return with(copy -> copy.measure = name);
  }

  /** Returns the names that {@link #withForm} takes. */
  public static List<String> forms() {
    return List.of("histogram", "quasi-cube", "sample");
  }

  /** Sets the form of the summaries. */
  public AdviceRequest withForm(String name) {
    return with(copy -> copy.form = Words.choose("form", name, forms(), each -> each));
  }

  /**
   * Leaves these levels out of every cube that has them. After a name such as {@code orders:month},
   * they are of that cube alone.
   */
  public AdviceRequest withoutLevels(List<String> names) {
    return with(copy -> copy.without = List.copyOf(names));
  }

  /** Sets the selector: {@code best}, or {@code hru} for the space-limited greedy alone. */
  public AdviceRequest withSelector(String name) {
    return with(copy -> copy.selector = Selector.named(name));
  }

  /** Returns the names that {@link #withCost} takes. */
  public static List<String> costs() {
    return List.of("time", "rows");
  }

  /**
   * Sets what the plan lowers: the log's {@code time}, or the {@code rows} that it reads, as in the
   * papers. It is otherwise time wherever there is a log and data to time it by.
   */
  public AdviceRequest withCost(String name) {
    return with(copy -> copy.cost = Words.choose("cost", name, costs(), each -> each));
  }

  /** Charges each view for being rebuilt so many times in the period that the log covers. */
  public AdviceRequest withRefreshes(double times) {
    if (!(times >= 0 && times <= 1e12)) {
      throw new InputException("The refreshes must be a number from 0 to 1e12, not " + times + ".");
    }
    return with(copy -> copy.refreshes = times);
  }

  /**
   * Takes the views of an earlier plan of the same data to be built. Those that still pay are kept
   * just as they are, and {@link Plan#changes} tells what to add and drop.
   */
  public AdviceRequest withExisting(Plan earlier) {
    return with(copy -> copy.existing = earlier);
  }

  /** Without confirmation, views are chosen from the estimates alone and may miss the budget. */
  public AdviceRequest withConfirmation(boolean wanted) {
    return with(copy -> copy.confirm = wanted);
  }

  /**
   * Adds a view that must be in the plan. Coarser levels are implied, and no levels is the total.
   * Where several cubes have its levels, the first names the cube, as in {@code orders:month}.
   */
  public AdviceRequest withPinned(List<String> levels) {
    return with(copy -> copy.pinned = plus(pinned, List.copyOf(levels)));
  }

  /** Adds a view that must not be in the plan. */
  public AdviceRequest withExcluded(List<String> levels) {
    return with(copy -> copy.excluded = plus(excluded, List.copyOf(levels)));
  }

  private Objective objective(boolean canTime) {
    boolean time = cost == null ? canTime : cost.equals("time");
    if ((time || refreshes > 0) && !(time && canTime)) {
      throw new InputException(
          refreshes > 0 && cost != null && !time
              ? "Refreshes cost time and read no view's rows, so --refreshes needs --cost time."
              : (time ? "--cost time" : "--refreshes")
                  + " needs a workload, and the data to time it by.");
    }
    return new Objective(time, refreshes);
  }

  /** Finds the views that it names, and refuses what the request itself rules out. */
  Limits limits(Lattices lattices, boolean canTime) {
    Limits limits =
        new Limits(
            budget.space,
            maxViews,
            pinned.stream().map(lattices::cuboid).collect(Collectors.toSet()),
            excluded.stream().map(lattices::cuboid).collect(Collectors.toSet()),
            selector,
            objective(canTime));
    limits.check(lattices);
    return limits;
  }

  /** Returns the summaries that it asks for, if any. */
  Optional<SummaryRequest> summaries(Lattices lattices) {
    if (error == null) {
      return Optional.empty();
    }
    Lattices.Prefixed named = measure == null ? null : lattices.split(measure);
    return Optional.of(
        new SummaryRequest(
            named == null ? 0 : lattices.cubeOfMeasure(named),
            named == null ? null : named.name(),
            form,
            error,
            sizing.method.seed()));
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
