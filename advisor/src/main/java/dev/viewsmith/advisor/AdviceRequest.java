package dev.viewsmith.advisor;

import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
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
  List<String> without = List.of();
  @Nullable Double error;
  @Nullable String measure;
  String form = "histogram";
  @Nullable List<Path> workloads;
  List<List<String>> pinned = List.of();
  List<List<String>> excluded = List.of();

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
    copy.without = without;
    copy.error = error;
    copy.measure = measure;
    copy.form = form;
    copy.workloads = workloads;
    copy.pinned = pinned;
    copy.excluded = excluded;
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

  /** Names the measure to summarise, which is otherwise the cube's first. */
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

  /** Leaves these levels out of the cube. */
  public AdviceRequest withoutLevels(List<String> names) {
    return with(copy -> copy.without = List.copyOf(names));
  }

  /** Sets the selector: {@code best}, or {@code hru} for the space-limited greedy alone. */
  public AdviceRequest withSelector(String name) {
    return with(copy -> copy.selector = Selector.named(name));
  }

  /** Without confirmation, views are chosen from the estimates alone and may miss the budget. */
  public AdviceRequest withConfirmation(boolean wanted) {
    return with(copy -> copy.confirm = wanted);
  }

  /**
   * Adds a view that must be in the plan. Coarser levels are implied, and no levels is the total.
   */
  public AdviceRequest withPinned(List<String> levels) {
    return with(copy -> copy.pinned = plus(pinned, List.copyOf(levels)));
  }

  /** Adds a view that must not be in the plan. */
  public AdviceRequest withExcluded(List<String> levels) {
    return with(copy -> copy.excluded = plus(excluded, List.copyOf(levels)));
  }

  Set<View> excluded(Levels levels) {
    return excluded.stream().map(levels::view).collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns the pinned views, and refuses those that the request itself rules out. */
  Set<View> pinned(Levels levels) {
    Set<View> views =
        pinned.stream().map(levels::view).collect(Collectors.toCollection(TreeSet::new));
    excluded(levels).stream()
        .filter(views::contains)
        .forEach(
            view -> {
              throw new InputException(
                  "The view (" + levels.label(view) + ") is both pinned and excluded.");
            });
    if (views.size() > maxViews) {
      throw new InputException(
          views.size()
              + " views are pinned, but the plan may have only "
              + maxViews
              + ". Raise --max-views.");
    }
    return views;
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
