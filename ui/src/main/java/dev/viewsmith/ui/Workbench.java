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
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.report.LatticeFigure;
import dev.viewsmith.report.LatticeLayout;
import dev.viewsmith.report.PlanModel;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.jspecify.annotations.Nullable;

/**
 * The state of the window and all that users can do in it. It holds no controls, and is used from
 * the window's thread.
 */
final class Workbench implements AutoCloseable {
  private static final String PLANNING = "Planning";
  private static final String PREVIEWING = "Choosing views";

  /** A plan, ready to draw. */
  record Shown(PlanModel model, LatticeLayout layout, LatticeFigure figure, List<Integer> picks) {
    Plan plan() {
      return model.plan();
    }
  }

  private record Opened(String input, Advisor advisor, Shown shown, boolean saved) {}

  final Jobs jobs;
  final Recent recent;
  final Settings settings = new Settings();
  final ObjectProperty<@Nullable Shown> shown = new SimpleObjectProperty<>();
  final ObjectProperty<@Nullable List<String>> selected = new SimpleObjectProperty<>();
  final ObjectProperty<@Nullable Comparison> comparison = new SimpleObjectProperty<>();
  final ObjectProperty<@Nullable Verification> verification = new SimpleObjectProperty<>();
  final ObjectProperty<Map<List<String>, Long>> counted = new SimpleObjectProperty<>(Map.of());
  final ObjectProperty<List<String>> levels = new SimpleObjectProperty<>(List.of());
  final ObjectProperty<List<String>> measures = new SimpleObjectProperty<>(List.of());

  /** Whether the data may be read. For a saved plan that waits until the user asks. */
  final BooleanProperty live = new SimpleBooleanProperty();

  private @Nullable Opened opened;

  /** The plan whose sizes previews are made from. */
  private @Nullable Plan base;

  private boolean resetting;

  Workbench(Jobs jobs, Recent recent) {
    this.jobs = jobs;
    this.recent = recent;
    settings.listen(() -> changed(true), () -> changed(false));
  }

  private static Shown show(Plan plan, @Nullable Shown earlier) {
    PlanModel model = new PlanModel(plan);
    boolean sameViews =
        earlier != null
            && earlier.model().count() == model.count()
            && IntStream.range(0, model.count())
                .allMatch(
                    view -> earlier.model().size(view).levels().equals(model.size(view).levels()));
    LatticeLayout layout =
        earlier != null && sameViews ? earlier.layout() : new LatticeLayout(model);
    return new Shown(
        model,
        layout,
        LatticeFigure.of(model, layout),
        plan.greedyPicks().stream().map(model::find).toList());
  }

  /** Opens a cube file, a data file, a plan or an example. If that fails, the open work stays. */
  void open(String input) {
    jobs.cancelAll();
    jobs.error.set("");
    jobs.run(
        "Opening",
        () -> {
          Examples.Inputs inputs = Examples.resolve(List.of(input), List.of(), jobs);
          Path file = Path.of(inputs.names().get(0));
          boolean saved = Plan.isPlan(file);
          Advisor advisor = Advisor.open(inputs.names(), inputs.workloads(), jobs);
          try {
            return new Opened(
                input.startsWith(Examples.PREFIX)
                    ? input
                    : file.toAbsolutePath().normalize().toString(),
                advisor,
                show(saved ? Plan.read(file) : advisor.advise(AdviceRequest.defaults()), null),
                saved);
          } catch (RuntimeException e) {
            advisor.close();
            throw e;
          }
        },
        this::adopt);
  }

  private void adopt(Opened next) {
    Opened earlier = opened;
    if (earlier != null) {
      jobs.cleanUp(earlier.advisor()::close);
    }
    opened = next;
    if (!next.input().startsWith(Examples.PREFIX)) {
      recent.add(Path.of(next.input()));
    }
    resetting = true;
    settings.reset(next.saved() ? next.shown().plan() : null);
    levels.set(List.of());
    levels.set(next.advisor().levels());
    measures.set(next.advisor().measures());
    settings.measure.set(
        next.shown().plan().summaries().map(Summaries::measure).orElse(measures.get().get(0)));
    settings.request();
    resetting = false;
    live.set(!next.saved());
    selected.set(null);
    comparison.set(null);
    counted.set(Map.of());
    base = next.shown().plan();
    display(next.shown());
  }

  private void display(Shown next) {
    verification.set(null);
    shown.set(next);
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
          if (onlyChoice) {
            jobs.runQuickly(PREVIEWING, () -> show(sized.replan(request), earlier), this::display);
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
          withData(
              PLANNING,
              advisor -> show(advisor.advise(request), earlier),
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

  /** Switches a level on or off. Pins and exclusions that hold it go with it. */
  void switchLevel(String level, boolean on) {
    resetting = true;
    settings.pinned.removeIf(view -> view.contains(level));
    settings.excluded.removeIf(view -> view.contains(level));
    resetting = false;
    settings.without.setAll(
        levels.get().stream()
            .filter(name -> name.equals(level) ? !on : settings.without.contains(name))
            .toList());
  }

  Plan plan() {
    return requireNonNull(shown.get()).plan();
  }

  void count(List<String> view) {
    withData(
        "Counting",
        advisor -> advisor.count(view),
        rows -> {
          Map<List<String>, Long> known = new HashMap<>(counted.get());
          known.put(view, rows);
          counted.set(known);
        });
  }

  void explain(List<String> view, Consumer<Plan.Explanation> done) {
    Plan plan = plan();
    jobs.runQuickly("Explaining", () -> plan.explain(view), done);
  }

  void compare(int trials) {
    attempt(
        () -> {
          ComparisonRequest request =
              ComparisonRequest.defaults()
                  .withTrials(trials)
                  .withViews(1000)
                  .withSizing(settings.sizing())
                  .withBudgets(List.of(Budget.parse(settings.budget.get())));
          withData("Comparing", advisor -> advisor.compare(request), comparison::set);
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

  String commandLine() {
    return settings.commandLine(requireNonNull(opened).input());
  }

  @Override
  public void close() {
    jobs.close();
    if (opened != null) {
      opened.advisor().close();
    }
  }
}
