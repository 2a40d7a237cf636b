package dev.viewsmith.ui;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Budget;
import dev.viewsmith.advisor.Comparison;
import dev.viewsmith.advisor.ComparisonRequest;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.PlanRunner;
import dev.viewsmith.advisor.Rewrites;
import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;

/**
 * The state of the window and all that users can do in it. It holds no controls, and is used from
 * the window's thread.
 */
final class Workbench implements AutoCloseable {
  private static final String PLANNING = "Planning";
  private static final String PREVIEWING = "Choosing views";

  private static final String DRAWING = "Drawing the cube";

  final Jobs jobs;
  final Recent recent;
  final Settings settings = new Settings();
  final ObjectProperty<@Nullable Shown> shown = new SimpleObjectProperty<>();

  /** The cube that the user has picked. {@link #shown} follows once it is laid out. */
  final StringProperty cube = new SimpleStringProperty("");

  /** A view of the cube on show, by that cube's own names for its levels. */
  final ObjectProperty<@Nullable List<String>> selected = new SimpleObjectProperty<>();

  final ObjectProperty<@Nullable Comparison> comparison = new SimpleObjectProperty<>();
  final ObjectProperty<@Nullable Verification> verification = new SimpleObjectProperty<>();

  /** Exact rows, by the whole plan's names for views. */
  final ObjectProperty<Map<List<String>, Long>> counted = new SimpleObjectProperty<>(Map.of());

  /** The levels of the cube on show. */
  final ObjectProperty<List<String>> levels = new SimpleObjectProperty<>(List.of());

  final ObjectProperty<List<String>> measures = new SimpleObjectProperty<>(List.of());

  /** Whether the data may be read. For a saved plan that waits until the user asks. */
  final BooleanProperty live = new SimpleBooleanProperty();

  /** Whether the cubes were drawn from the log, and so cannot do without one. */
  final BooleanProperty drawn = new SimpleBooleanProperty();

  private final Map<String, Comparison> comparisons = new HashMap<>();
  private @Nullable Opened opened;

  /** The newest plan, which is on show or about to be. */
  private @Nullable Plan latest;

  /** The plan whose sizes previews are made from. */
  private @Nullable Plan base;

  private boolean resetting;

  Workbench(Jobs jobs, Recent recent) {
    this.jobs = jobs;
    this.recent = recent;
    settings.listen(() -> changed(true), () -> changed(false));
    settings.measure.addListener((value, before, now) -> followMeasure());
  }

  /** Opens a cube file, a data file, a plan or an example. If that fails, the open work stays. */
  void open(String input) {
    open(Inputs.of(input));
  }

  void open(Inputs inputs) {
    open(inputs, null);
  }

  /** The same, and then saves the cubes in a folder if one is given. */
  void open(Inputs inputs, @Nullable Path cubeFolder) {
    open(
        inputs,
        AdviceRequest.defaults(),
        next -> {
          adopt(next, next.saved());
          if (cubeFolder != null) {
            saveCubes(cubeFolder);
          }
        });
  }

  private void open(Inputs inputs, AdviceRequest request, Consumer<Opened> done) {
    jobs.cancelAll();
    jobs.error.set("");
    jobs.note.set("");
    jobs.run("Opening", () -> Opened.of(inputs, request, jobs), done);
  }

  /** Plans for another log. Cubes that were drawn from a log are drawn again, as advise would. */
  void useWorkload(Path log) {
    if (!drawn.get()) {
      settings.workload.set(log.toString());
      return;
    }
    attempt(
        () ->
            open(
                new Inputs(requireNonNull(opened).inputs().names(), List.of(log)),
                AdviceRequest.defaults()
                    .withBudget(Budget.parse(settings.budget.get()))
                    .withMaxViews(settings.maxViews.get()),
                next -> adopt(next, true)));
  }

  private void adopt(Opened next, boolean withItsSettings) {
    Opened earlier = opened;
    if (earlier != null) {
      jobs.cleanUp(earlier.advisor()::close);
    }
    opened = next;
    recent.add(next.inputs());
    resetting = true;
    settings.reset(withItsSettings ? next.shown().plan() : null);
    if (!next.inputs().workloads().isEmpty() && next.inputs().logs().isEmpty()) {
      settings.workload.set(Settings.NO_WORKLOAD);
    }
    levels.set(List.of());
    measures.set(next.advisor().measures());
    settings.measure.set(next.measure());
    settings.request();
    resetting = false;
    live.set(!next.saved());
    drawn.set(next.drawn());
    selected.set(null);
    comparisons.clear();
    counted.set(Map.of());
    cube.set(next.shown().cube());
    base = next.shown().plan();
    display(next.shown());
  }

  private void display(Shown next) {
    latest = next.plan();
    verification.set(null);
    present(next);
  }

  /** Shows a plan, unless another cube was picked while it was being made. */
  private void present(Shown next) {
    jobs.cancel(DRAWING);
    if (!next.cube().equals(cube.get())) {
      pickCube(cube.get());
      return;
    }
    Shown earlier = shown.get();
    boolean sameCube = earlier != null && earlier.cube().equals(next.cube());
    if (!sameCube) {
      selected.set(null);
    }
    shown.set(next);
    comparison.set(comparisons.get(next.cube()));
    if (!sameCube || levels.get().isEmpty()) {
      levels.set(List.copyOf(requireNonNull(opened).advisor().cube(next.cube()).levels()));
    }
  }

  /** Shows another cube of the same plan. It reads no data. */
  void pickCube(String name) {
    Plan plan = requireNonNull(latest);
    cube.set(name);
    List<String> own = requireNonNull(opened).measures(name);
    if (settings.error.get().isBlank() && !own.contains(settings.measure.get())) {
      resetting = true;
      settings.measure.set(own.get(0));
      resetting = false;
    }
    jobs.runQuickly(DRAWING, () -> Shown.of(plan, name, null), this::present);
  }

  /** Summaries are drawn on their own cube's lattice, so choosing a measure picks its cube. */
  private void followMeasure() {
    Opened open = opened;
    if (!resetting && open != null) {
      open.advisor().cubes().stream()
          .filter(name -> !name.equals(cube.get()))
          .filter(
              name ->
                  open.measures(name).stream()
                      .anyMatch(measure -> measure.equals(settings.measure.get())))
          .findFirst()
          .ifPresent(this::pickCube);
    }
  }

  private void changed(boolean onlyChoice) {
    Plan sized = base;
    if (resetting || sized == null) {
      return;
    }
    attempt(
        () -> {
          AdviceRequest request = settings.request();
          Shown earlier = shown.get();
          String picked = cube.get();
          if (onlyChoice) {
            jobs.runQuickly(
                PREVIEWING, () -> Shown.of(sized.replan(request), picked, earlier), this::display);
          }
          if (live.get() || !onlyChoice) {
            confirm();
          }
        });
  }

  private void attempt(Runnable action) {
    jobs.error.set("");
    try {
      action.run();
    } catch (InputException | InvalidPathException e) {
      jobs.fail(e);
    }
  }

  /** Makes the plan from the data, as the command line would. */
  void confirm() {
    attempt(
        () -> {
          AdviceRequest request = settings.request();
          Shown earlier = shown.get();
          String picked = cube.get();
          withData(
              PLANNING,
              advisor -> Shown.of(advisor.advise(request), picked, earlier),
              next -> {
                jobs.cancel(PREVIEWING);
                base = next.plan();
                display(next);
              });
        });
  }

  private <T> void withData(String name, Function<Advisor, T> work, Consumer<T> done) {
    Advisor advisor = requireNonNull(opened).advisor();
    live.set(true);
    jobs.run(name, () -> work.apply(advisor), done);
  }

  /**
   * Switches a level of the cube on show on or off. Pins and exclusions that hold it go with it.
   */
  void switchLevel(String level, boolean on) {
    CubeNames names = names();
    resetting = true;
    settings.pinned.removeIf(view -> names.holds(view, level));
    settings.excluded.removeIf(view -> names.holds(view, level));
    resetting = false;
    settings.without.setAll(
        requireNonNull(opened).advisor().levels().stream()
            .filter(name -> name.equals(names.name(level)) ? !on : settings.without.contains(name))
            .toList());
  }

  /** Returns the whole plan. */
  Plan plan() {
    return requireNonNull(shown.get()).plan();
  }

  /** Returns the whole plan's names for what is in the cube on show. */
  CubeNames names() {
    return requireNonNull(shown.get()).names();
  }

  void count(List<String> own) {
    List<String> view = names().view(own);
    withData(
        "Counting",
        advisor -> advisor.count(view),
        rows -> {
          Map<List<String>, Long> known = new HashMap<>(counted.get());
          known.put(view, rows);
          counted.set(known);
        });
  }

  void explain(List<String> own, Consumer<Plan.Explanation> done) {
    List<String> view = names().view(own);
    Plan plan = plan();
    jobs.runQuickly("Explaining", () -> plan.explain(view), done);
  }

  /** Compares the estimators on the picked cube alone. */
  void compare(int trials) {
    attempt(
        () -> {
          ComparisonRequest request =
              ComparisonRequest.defaults()
                  .withTrials(trials)
                  .withViews(1000)
                  .withSizing(settings.sizing())
                  .withBudgets(List.of(Budget.parse(settings.budget.get())));
          String picked = cube.get();
          withData(
              "Comparing",
              advisor -> advisor.cube(picked).compare(request),
              result -> {
                comparisons.put(picked, result);
                comparison.set(comparisons.get(requireNonNull(shown.get()).cube()));
              });
        });
  }

  private <T> void withRunner(String name, Function<PlanRunner, T> work, Consumer<T> done) {
    Plan plan = plan();
    jobs.run(
        name,
        () -> {
          try (PlanRunner runner = PlanRunner.open(plan, jobs)) {
            return work.apply(runner);
          }
        },
        done);
  }

  void verify() {
    int most = plan().queries().isEmpty() ? 100 : 1000;
    withRunner("Verifying", runner -> runner.verify(List.of(), most), verification::set);
  }

  void cells(List<String> view, Consumer<List<Summaries.Cell>> done) {
    withRunner("Reading cells", runner -> runner.compareSummary(view), done);
  }

  void rewrite(String sql, Consumer<Rewrites.Query> done) {
    Plan plan = plan();
    jobs.runQuickly(
        "Rewriting", () -> plan.rewrite(List.of(sql), plan.dialect()).queries().get(0), done);
  }

  /** Writes something of the plan on show to a file. */
  void write(Path file, BiConsumer<Plan, Path> writer) {
    Plan plan = plan();
    jobs.runQuickly(
        "Saving " + file,
        () -> {
          writer.accept(plan, file);
          return "Saved "
              + file
              + (plan.confirmed() ? "" : ". The plan is not confirmed, and may miss its budget.");
        },
        jobs.note::set);
  }

  /** Saves a cube file for each cube. It reads no data. */
  void saveCubes(Path folder) {
    Advisor advisor = requireNonNull(opened).advisor();
    jobs.run(
        "Saving the cubes",
        () ->
            "Saved " + Words.count(advisor.saveCubes(folder).size(), "cube file") + " in " + folder,
        jobs.note::set);
  }

  String commandLine() {
    return settings.commandLine(requireNonNull(opened).inputs());
  }

  @Override
  public void close() {
    jobs.close();
    if (opened != null) {
      opened.advisor().close();
    }
  }
}
