package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.Measure;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.Cluster;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.files.TableFiles;
import dev.viewsmith.sources.infer.CubeInference;
import dev.viewsmith.sources.log.LoggedQueries;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sizes the views of one cube and chooses which to build.
 *
 * <p>The data is read on first use, and what is measured is remembered, so later requests are
 * quicker. A mistake in the input is an {@link InputException}, and a failure of the machine a
 * {@link dev.viewsmith.lattice.api.RunException}. Use an advisor from one thread at a time.
 */
public final class Advisor implements AutoCloseable {
  private final Cube cube;
  private final Progress progress;
  private @Nullable Data data;
  private @Nullable String sparkMaster;

  private final List<LoggedQueries.Entry> savedQueries;

  private Advisor(Cube cube, List<LoggedQueries.Entry> savedQueries, Progress progress) {
    this.savedQueries = savedQueries;
    this.cube = cube;
    this.progress = progress;
  }

  /** Opens a cube file. */
  public static Advisor open(Path cubeFile) {
    return open(cubeFile, Progress.NONE);
  }

  /**
   * Opens a cube file, the cube and workload of a saved plan, or data whose cube is inferred. All
   * of the advisor's work reports to {@code progress}, which can cancel it.
   */
  public static Advisor open(Path cubeFile, Progress progress) {
    if (Plan.isPlan(cubeFile)) {
      Plan plan = Plan.read(cubeFile);
      return new Advisor(plan.board.star().cube(), plan.entries(), progress);
    }
    return TableFiles.isData(cubeFile)
        ? infer(cubeFile, progress)
        : new Advisor(CubeReader.read(cubeFile), List.of(), progress);
  }

  /**
   * Opens a cube file whose tables are read and measured on Spark, which must be on the class path
   * with {@code viewsmith-spark}. Closing the advisor stops the Spark session.
   */
  public static Advisor openOnSpark(Path cubeFile, String master, Progress progress) {
    Advisor advisor = open(cubeFile, progress);
    advisor.close();
    advisor.sparkMaster = master;
    return advisor;
  }

  private Source openSource(Cube some) {
    return sparkMaster == null
        ? Source.open(some, progress)
        : Cluster.openFirst(some, sparkMaster, progress);
  }

  private StoredSketches states() {
    return new StoredSketches(cube, this::openSource, progress);
  }

  /** The data that is read to infer the cube is kept for the advisor. */
  private static Advisor infer(Path file, Progress progress) {
    CubeInference.Input input =
        CubeDraft.of(List.of(file.toString())).input(Disk.folderOf(file), progress);
    Catalog catalog = CubeDraft.open(input, progress);
    try {
      Advisor advisor =
          new Advisor(
              CubeReader.parse(
                  "the inferred cube",
                  CubeInference.write(input, catalog, progress),
                  input.folder()),
              List.of(),
              progress);
      catalog.tables().stream()
          .flatMap(table -> table.columns().stream())
          .flatMap(column -> column.doubt().stream())
          .forEach(doubt -> progress.note("Left out: " + doubt));
      progress.note(
          "Inferred the levels "
              + String.join(", ", advisor.levels())
              + ". To change them, start from: viewsmith init "
              + file);
      advisor.data = new Data(Source.over(catalog, advisor.cube), progress);
      return advisor;
    } catch (RuntimeException e) {
      catalog.close();
      throw e;
    }
  }

  /** Returns the names of the cube's levels. */
  public List<String> levels() {
    return cube.levels().names(cube.levels().finest());
  }

  /**
   * Returns the names of the measures that can be summarised or asked for. There is always a count.
   */
  public List<String> measures() {
    return Stream.concat(cube.measures().stream().map(Measure::name), Stream.of("count"))
        .distinct()
        .toList();
  }

  /**
   * Returns the exact rows of the view with these levels, in the cube as the last request had it.
   */
  public long count(List<String> levels) {
    Subject subject = data().last().orElseGet(this::subject);
    return subject.sizer().count(List.of(subject.levels().view(levels)), progress).get(0);
  }

  /** Sizes every view. */
  public Sizes estimate(Sizing sizing) {
    return estimate(sizing, List.of());
  }

  /** Sizes the sub-cube of views that have these levels. */
  public Sizes estimate(Sizing sizing, List<String> containing) {
    View least = cube.levels().view(containing);
    Subject subject = subject(sizing, cube.levels(), List.of());
    Sizer.Settings settings = sizing.settings(subject, progress);
    List<ViewSize> sizes =
        subject.describe(
            subject.sizes(
                sizing.estimator(), Lattice.list(cube.levels(), least), settings, progress));
    return new Sizes(
        cube.name(),
        subject.factRows(),
        EstimatorUsed.of(sizing.estimator(), settings),
        Sizes.Total.of(sizes, subject.factRows()),
        sizes,
        subject.listingNotes(least));
  }

  /** Returns all the levels of the view that has these, with the coarser ones. It reads no data. */
  public List<String> levelsOf(List<String> levels) {
    return cube.levels().names(cube.levels().view(levels));
  }

  /** Chooses views. The same data and request give the same plan, whatever was asked before. */
  public Plan advise(AdviceRequest request) {
    List<Path> workloads =
        request.workloads != null
            ? request.workloads
            : cube.workloads().stream().map(cube.folder()::resolve).toList();
    Levels levels = cube.levels().without(request.without);
    List<LoggedQueries.Entry> entries =
        request.workloads == null && workloads.isEmpty()
            ? savedQueries
            : LoggedQueries.of(workloads, cube.source(), progress);
    if (entries.isEmpty()) {
      // Mistakes are refused before the data is read, where they can be: a workload can add levels
      // and narrow the views.
      request.pinned(levels);
      Summariser.checkViews(request.error == null ? 1 : levels.viewCount().doubleValue());
    }
    if (request.sizing.state().isPresent()
        && (request.error != null || !request.without.isEmpty())) {
      throw new InputException(
          "--error and --without need the data, so they cannot be used with --state.");
    }
    Subject subject = subject(request.sizing, levels, entries);
    Summariser summariser =
        request.error == null
            ? null
            : new Summariser(subject, data().source.database(), request, progress);
    Plan plan = new Planner(subject, request, progress).plan();
    return summariser == null ? plan : plan.with(summariser.make());
  }

  /** Judges estimators against exact sizes, by their errors and by the plans that they lead to. */
  public Comparison compare(ComparisonRequest request) {
    return new Comparer(subject(), request, progress).compare();
  }

  /**
   * Sketches every view with PCSA and saves the sketches, for {@link Sizing#withState}.
   *
   * @param deletable whether batches may be removed later, which takes a larger file
   */
  public void saveState(Path file, Sizing sizing, boolean deletable) {
    Disk.checkWritable(file);
    states().create(file, subject(), sizing.withState(file), deletable);
  }

  /**
   * Adds batches of fact rows to a saved state and then removes others, without reading earlier
   * data. If any batch is refused, the file stays as it was.
   *
   * @param added files, globs or folders, relative to the working folder; likewise {@code removed}
   * @param deletable whether to refuse a state that is not deletable, even with nothing to remove
   */
  public void updateState(
      Path file, Sizing sizing, List<String> added, List<String> removed, boolean deletable) {
    // Spark has one session at a time, and each batch opens its own.
    if (sparkMaster != null) {
      close();
    }
    states().update(file, sizing.withState(file), added, removed, deletable);
  }

  private Subject subject(Sizing sizing, Levels levels, List<LoggedQueries.Entry> entries) {
    return sizing
        .state()
        .map(file -> states().subject(file, sizing, entries))
        .orElseGet(() -> data().subject(levels, entries));
  }

  private Subject subject() {
    return data().subject(cube.levels(), List.of());
  }

  private Data data() {
    if (data == null) {
      data = new Data(openSource(cube), progress);
    }
    return data;
  }

  /** Frees the data and removes all scratch files. */
  @Override
  public void close() {
    Data open = data;
    data = null;
    if (open != null) {
      open.close();
    }
  }
}
