package dev.viewsmith.ui;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Budget;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.Observable;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;

/**
 * What the user has asked for, as the controls show it. It gives both the request and the command
 * line.
 */
final class Settings {
  final StringProperty budget = new SimpleStringProperty("10%");
  final IntegerProperty maxViews = new SimpleIntegerProperty(20);

  /** What the plan lowers where there is a workload. With none, that is always rows. */
  final StringProperty cost = new SimpleStringProperty(TIME);

  final StringProperty refreshes = new SimpleStringProperty("");
  final StringProperty estimator = new SimpleStringProperty("pma");
  final StringProperty sample = new SimpleStringProperty("");
  final StringProperty error = new SimpleStringProperty("");
  final StringProperty form = new SimpleStringProperty("histogram");
  final StringProperty measure = new SimpleStringProperty("");

  /** Empty for the log that was opened or the cubes' own, {@link #NO_WORKLOAD}, or a file. */
  final StringProperty workload = new SimpleStringProperty("");

  final ObservableList<List<String>> pinned = FXCollections.observableArrayList();
  final ObservableList<List<String>> excluded = FXCollections.observableArrayList();
  final ObservableList<String> without = FXCollections.observableArrayList();

  static final String NO_WORKLOAD = "none";
  static final String TIME = "time";
  private static final String ROWS = "rows";

  /**
   * Calls {@code choice} when only the choice of views changes, and {@code sizes} when the data
   * must be read again.
   */
  void listen(Runnable choice, Runnable sizes) {
    Stream.<Observable>of(budget, maxViews, refreshes, pinned, excluded)
        .forEach(value -> value.addListener(unused -> choice.run()));
    Stream.<Observable>of(cost, estimator, sample, workload, without, error, form, measure)
        .forEach(value -> value.addListener(unused -> sizes.run()));
  }

  /** Takes a saved plan's settings, or with none the defaults. */
  void reset(@Nullable Plan plan) {
    Optional<Plan> saved = Optional.ofNullable(plan);
    budget.set(saved.map(its -> its.budget().requested()).orElse("10%"));
    maxViews.set(saved.map(its -> its.budget().maxViews()).orElse(20));
    cost.set(
        saved.filter(its -> !its.queries().isEmpty() && its.time().isEmpty()).isPresent()
            ? ROWS
            : TIME);
    refreshes.set(
        saved
            .flatMap(Plan::time)
            .map(Plan.Time::refreshes)
            .filter(times -> times > 0)
            .map(times -> BigDecimal.valueOf(times).stripTrailingZeros().toPlainString())
            .orElse(""));
    estimator.set(saved.map(its -> its.estimator().name()).orElse("pma"));
    pinned.setAll(
        saved.map(Plan::views).orElse(List.of()).stream()
            .filter(Plan.ChosenView::pinned)
            .map(view -> CubeNames.of(saved.orElseThrow(), view.cube()).view(view.levels()))
            .toList());
    excluded.setAll(saved.map(Plan::excluded).orElse(List.of()));
    Optional<Summaries> summaries = saved.flatMap(Plan::summaries);
    error.set(summaries.map(its -> Words.percent(its.error())).orElse(""));
    form.set(summaries.map(Summaries::form).orElse("histogram"));

    sample.set("");
    workload.set("");
    without.clear();
  }

  /** Pins or excludes a view, or undoes that. A view is never both. */
  void toggle(ObservableList<List<String>> list, List<String> view) {
    if (!list.remove(view)) {
      pinned.remove(view);
      excluded.remove(view);
      list.add(view);
    }
  }

  Sizing sizing() {
    Sizing sizing = Sizing.defaults().withEstimator(estimator.get());
    return sample.get().isBlank() ? sizing : sizing.withSample(sample.get());
  }

  /** Returns the refreshes as they were typed, or nothing where they cannot be charged. */
  private String chargedRefreshes() {
    return cost.get().equals(TIME) && !workload.get().equals(NO_WORKLOAD) ? refreshes.get() : "";
  }

  private AdviceRequest withObjective(AdviceRequest request) {
    String times = chargedRefreshes();
    if (!times.matches("(\\d*\\.?\\d+)?")) {
      throw new InputException("The refreshes must be a number from 0 up, not '" + times + "'.");
    }
    return cost.get().equals(ROWS)
        ? request.withCost(ROWS)
        : request.withRefreshes(times.isEmpty() ? 0 : Double.parseDouble(times));
  }

  AdviceRequest request() {
    // A property tells of its next change only after it has been read, so all are read before any
    // can be refused.
    List<String> given =
        Stream.of(budget, cost, refreshes, estimator, sample, workload, error, form, measure)
            .map(StringProperty::get)
            .toList();
    AdviceRequest request =
        AdviceRequest.defaults()
            .withMaxViews(maxViews.get())
            .withBudget(Budget.parse(given.get(0)))
            .withSizing(sizing())
            .withoutLevels(without);
    request =
        workload.get().isEmpty()
            ? request
            : request.withWorkloads(
                workload.get().equals(NO_WORKLOAD) ? List.of() : List.of(Path.of(workload.get())));
    request = error.get().isBlank() ? request : request.withError(error.get()).withForm(form.get());
    request =
        measure.get() == null || measure.get().isBlank()
            ? request
            : request.withMeasure(measure.get());
    for (List<String> view : pinned) {
      request = request.withPinned(view);
    }
    for (List<String> view : excluded) {
      request = request.withExcluded(view);
    }
    return withObjective(request);
  }

  String commandLine(Inputs inputs) {
    List<String> words = new ArrayList<>(List.of("viewsmith", "advise"));
    words.addAll(inputs.safeNames());
    words.addAll(
        List.of(
            "--budget",
            budget.get(),
            "--max-views",
            String.valueOf(maxViews.get()),
            "--estimator",
            estimator.get()));
    BiConsumer<String, String> option =
        (name, value) -> words.addAll(value.isBlank() ? List.of() : List.of(name, value));
    option.accept("--cost", cost.get().equals(ROWS) ? ROWS : "");
    option.accept("--refreshes", chargedRefreshes());
    option.accept("--sample", sample.get());
    option.accept("--workload", workload.get());
    if (workload.get().isEmpty()) {
      inputs.workloads().forEach(log -> option.accept("--workload", log.toString()));
    }
    option.accept("--without", String.join(",", without));
    option.accept("--error", error.get());
    option.accept("--form", error.get().isBlank() ? "" : form.get());
    option.accept("--measure", error.get().isBlank() ? "" : measure.get());
    pinned.forEach(
        view -> option.accept("--pin", view.isEmpty() ? "total" : String.join(",", view)));
    excluded.forEach(
        view -> option.accept("--exclude", view.isEmpty() ? "total" : String.join(",", view)));
    return words.stream()
        .map(word -> word.matches("[\\w%,./:=-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
