package dev.viewsmith.advisor;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.format.CubeFiles;
import dev.viewsmith.advisor.planning.Advice;
import dev.viewsmith.advisor.planning.Lattices;
import dev.viewsmith.advisor.planning.Limits;
import dev.viewsmith.advisor.planning.Planner;
import dev.viewsmith.advisor.sizing.CubeStatistics;
import dev.viewsmith.advisor.sizing.Inheritance;
import dev.viewsmith.advisor.sizing.SizingMethod;
import dev.viewsmith.advisor.sizing.Survey;
import dev.viewsmith.advisor.sizing.Warehouse;
import dev.viewsmith.advisor.summary.Summariser;
import dev.viewsmith.advisor.summary.SummaryRequest;
import dev.viewsmith.advisor.workload.DrawnCubes;
import dev.viewsmith.advisor.workload.EarlierViews;
import dev.viewsmith.advisor.workload.KnownLog;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Measure;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.Cluster;
import dev.viewsmith.sources.DataLocation;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.files.TableFiles;
import dev.viewsmith.sources.log.LoggedQueries;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sizes the views of one or several cubes, and chooses which to build. Several cubes share one
 * budget.
 *
 * <p>The data is read on first use, and what is measured is remembered, so later requests are
 * quicker. A mistake in the input is an {@link InputException}, and a failure of the machine a
 * {@link dev.viewsmith.lattice.api.RunException}. Use an advisor from one thread at a time.
 *
 * <p>Where a method takes a view's levels and several cubes have them, the first names the cube, as
 * in {@code orders:month}.
 */
public final class Advisor implements AutoCloseable {
  private final Warehouse warehouse;

  /** The positions in the warehouse of the cubes that it advises on. */
  private final List<Integer> positions;

  private final Lattices lattices;
  private final KnownLog log;

  /** Whether its cubes were drawn from the log, and so are its own to change. */
  private final boolean drawn;

  private final Progress progress;

  private Advisor(
      Warehouse warehouse,
      List<Integer> positions,
      KnownLog log,
      boolean drawn,
      Progress progress) {
    this.warehouse = warehouse;
    this.drawn = drawn;
    this.positions = positions;
    this.log = log;
    this.progress = progress;
    lattices = new Lattices(positions.stream().map(warehouse.cubes()::get).toList());
  }

  private static Advisor ofAll(Warehouse warehouse, KnownLog log, Progress progress) {
    Lattices.checkDistinct(warehouse.cubes());
    return new Advisor(
        warehouse,
        IntStream.range(0, warehouse.cubes().size()).boxed().toList(),
        log,
        false,
        progress);
  }

  /** Opens a cube file. */
  public static Advisor open(Path cubeFile) {
    return open(cubeFile, Progress.NONE);
  }

  /**
   * Opens a cube file, the cubes and workload of a saved plan, or data whose cube is inferred. All
   * of the advisor's work reports to {@code progress}, which can cancel it.
   */
  public static Advisor open(Path cubeFile, Progress progress) {
    return open(List.of(cubeFile), progress);
  }

  /**
   * Opens several cube files, which must all read files or all one database. Their own workloads
   * together are the log for them all. One file may be any that {@link #open(Path, Progress)}
   * takes.
   */
  public static Advisor open(List<Path> cubeFiles, Progress progress) {
    return open(cubeFiles, null, progress);
  }

  /**
   * Opens a cube file whose tables are read and measured on Spark, which must be on the class path
   * with {@code viewsmith-spark}. Closing the advisor stops the Spark session.
   */
  public static Advisor openOnSpark(Path cubeFile, String master, Progress progress) {
    return openOnSpark(List.of(cubeFile), master, progress);
  }

  /** The same for several cube files. */
  public static Advisor openOnSpark(List<Path> cubeFiles, String master, Progress progress) {
    return open(cubeFiles, master, progress);
  }

  /**
   * Opens data and draws its cubes from a log: one for each fact table that the log aggregates. The
   * data is a DuckDB file, a JDBC or {@code postgres://} URL, a folder, or some files. Cube files
   * or a plan may stand in its place, and the log is then theirs.
   *
   * @param workloads files of queries, or {@code pg_stat_statements} for that view of the database
   */
  public static Advisor open(List<String> inputs, List<Path> workloads, Progress progress) {
    return openInputs(inputs, workloads, null, progress);
  }

  /** The same on Spark. With no inputs, the tables are those of Spark's catalog. */
  public static Advisor openOnSpark(
      List<String> inputs, List<Path> workloads, String master, Progress progress) {
    return openInputs(inputs, workloads, master, progress);
  }

  private static Advisor openInputs(
      List<String> inputs, List<Path> workloads, @Nullable String master, Progress progress) {
    boolean data = inputs.stream().allMatch(DataLocation::isData);
    if (data && !workloads.isEmpty()) {
      DrawnCubes drawn = DrawnCubes.of(DataLocation.of(inputs), workloads, master, progress);
      Advisor advisor = over(drawn.source(), drawn.log(), master, progress);
      return new Advisor(advisor.warehouse, advisor.positions, advisor.log, true, progress);
    }
    if (inputs.stream().anyMatch(DataLocation::isData)
        && !(inputs.size() == 1
            && DataLocation.of(inputs).source() == null
            && TableFiles.isData(Path.of(inputs.get(0))))) {
      throw new InputException(
          data
              ? "Cubes are drawn from the queries on "
                  + DataLocation.of(inputs)
                  + ", so give --workload too. With no log, start from: viewsmith init"
              : "Give data or cube files, and not both.");
    }
    Advisor advisor = open(inputs.stream().map(Path::of).toList(), master, progress);
    return workloads.isEmpty()
        ? advisor
        : new Advisor(
            advisor.warehouse,
            advisor.positions,
            new KnownLog(
                workloads, KnownLog.NONE.entries(workloads, advisor.lattices.cubes(), progress)),
            false,
            progress);
  }

  private static Advisor open(List<Path> files, @Nullable String master, Progress progress) {
    if (files.isEmpty()) {
      throw new InputException("Name the data or a cube file.");
    }
    Path first = files.get(0);
    if (files.size() == 1 && Plan.isPlan(first)) {
      Plan plan = Plan.read(first);
      return ofAll(
          new Warehouse(
              plan.design().space().lattices().cubes(), opener(master, progress), progress),
          new KnownLog(List.of(), plan.entries()),
          progress);
    }
    if (files.size() == 1 && TableFiles.isData(first)) {
      // The data that is read to infer the cube is kept, unless Spark is to read it.
      Advisor advisor = over(CubeDraft.infer(first, progress), KnownLog.NONE, master, progress);
      if (master != null) {
        advisor.close();
      }
      return advisor;
    }
    return ofAll(
        new Warehouse(
            files.stream().map(Advisor::cubeFile).toList(), opener(master, progress), progress),
        KnownLog.NONE,
        progress);
  }

  private static Cube cubeFile(Path file) {
    if (Plan.isPlan(file) || TableFiles.isData(file)) {
      throw new InputException(
          file
              + " is "
              + (Plan.isPlan(file) ? "a plan" : "data")
              + ", which cannot be planned together with other files. Give cube files alone.");
    }
    return CubeReader.read(file);
  }

  /**
   * Takes over an open source and its cubes, with a log that has been read. Closing the advisor
   * closes the source, and so does a failure to make it.
   *
   * @param master the Spark master on which the tables are opened again after closing, if any
   */
  private static Advisor over(
      Source source, KnownLog log, @Nullable String master, Progress progress) {
    try {
      return ofAll(Warehouse.over(source, opener(master, progress), progress), log, progress);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  private static Function<List<Cube>, Source> opener(@Nullable String master, Progress progress) {
    return cubes ->
        master == null ? Source.open(cubes, progress) : Cluster.openFirst(cubes, master, progress);
  }

  /**
   * Saves each cube as a file in a folder, and returns the files. Together they give the same plans
   * as this advisor does.
   *
   * @throws InputException if that would replace a file that someone else wrote or changed
   */
  public List<Path> saveCubes(Path folder) {
    return CubeFiles.save(lattices.cubes(), folder);
  }

  /** Returns the names of its cubes. */
  public List<String> cubes() {
    return lattices.names();
  }

  /**
   * Returns an advisor for one of its cubes alone. The two share their data, and closing either
   * frees it.
   */
  public Advisor cube(String name) {
    return new Advisor(
        warehouse, List.of(positions.get(lattices.position(name))), log, drawn, progress);
  }

  /** Returns the names of the levels. With several cubes, each has its cube's name before it. */
  public List<String> levels() {
    return ofEachCube(cube -> cube.levels().names(cube.levels().finest()).stream());
  }

  /**
   * Returns the names of the measures that can be summarised or asked for, in the same way. There
   * is always a count.
   */
  public List<String> measures() {
    return ofEachCube(
        cube ->
            Stream.concat(cube.measures().stream().map(Measure::name), Stream.of("count"))
                .distinct());
  }

  private List<String> ofEachCube(Function<Cube, Stream<String>> names) {
    return IntStream.range(0, positions.size())
        .boxed()
        .flatMap(
            cube ->
                names.apply(lattices.cubes().get(cube)).map(name -> lattices.qualified(cube, name)))
        .toList();
  }

  /**
   * Returns the exact rows of the view with these levels, in the cube as the last request had it.
   */
  public long count(List<String> levels) {
    List<CubeStatistics> latest = positions.stream().map(warehouse::latest).toList();
    Cuboid view =
        new Lattices(latest.stream().map(cube -> cube.star().cube()).toList()).cuboid(levels);
    return latest.get(view.cube()).sizer().count(List.of(view.view()), progress).get(0);
  }

  /** Sizes every view. It needs an advisor of one {@link #cube}. */
  public Sizes estimate(Sizing sizing) {
    return estimate(sizing, List.of());
  }

  /** Sizes the sub-cube of views that have these levels. */
  public Sizes estimate(Sizing sizing, List<String> containing) {
    onlyCube("Views are estimated");
    View least = lattices.cuboid(containing).view();
    return Sizes.measure(
        survey(sizing.method, lattices, List.of(), EarlierViews.NONE).cubes().get(0),
        sizing.method,
        least,
        progress);
  }

  /** Returns all the levels of the view that has these, with the coarser ones. It reads no data. */
  public List<String> levelsOf(List<String> levels) {
    return lattices.names(lattices.cuboid(levels));
  }

  /** Chooses views. The same data and request give the same plan, whatever was asked before. */
  public Plan advise(AdviceRequest request) {
    if (request.existing == null) {
      return advise(request, lattices, EarlierViews.NONE);
    }
    if (request.sizing.method.state() != null) {
      throw new InputException("--from needs the data, so it cannot be used with --state.");
    }
    EarlierViews earlier = new EarlierViews(request.existing.design().viewSets(star -> star));
    try (Inheritance grown = Inheritance.of(warehouse, positions, earlier, drawn, progress)) {
      return new Advisor(grown.warehouse(), grown.positions(), log, drawn, progress)
          .advise(request, new Lattices(grown.cubes()), earlier);
    }
  }

  private Plan advise(AdviceRequest request, Lattices given, EarlierViews earlier) {
    SizingMethod method = request.sizing.method;
    Lattices asked = given.without(request.without);
    Optional<SummaryRequest> summaries = request.summaries(asked);
    List<LoggedQueries.Entry> entries = log.entries(request.workloads, lattices.cubes(), progress);
    if (entries.isEmpty()) {
      // Mistakes are refused before the data is read, where they can be: a workload can add levels
      // and narrow the views.
      request.limits(asked, false);
      summaries.ifPresent(
          wanted -> Summariser.checkViews(asked.levels(wanted.cube()).viewCount().doubleValue()));
    }
    if (method.state() != null && (summaries.isPresent() || !request.without.isEmpty())) {
      throw new InputException(
          "--error and --without need the data, so they cannot be used with --state.");
    }
    Survey survey = survey(method, asked, entries, earlier);
    Limits limits =
        request.limits(
            new Lattices(survey.cubes().stream().map(cube -> cube.star().cube()).toList()),
            !entries.isEmpty() && method.state() == null);
    Optional<Summariser> summariser =
        summaries.map(
            wanted ->
                new Summariser(
                    survey.cubes().get(wanted.cube()),
                    warehouse.source().database(),
                    wanted,
                    progress));
    Planner planner = new Planner(survey, method, progress);
    Advice advice =
        planner
            .plan(limits, limits.objective().time() ? warehouse.times() : null, request.confirm)
            .with(summariser.map(Summariser::make).orElse(null));
    return new Plan(
        advice,
        Background.of(
            survey,
            advice.design().space().lattices(),
            earlier,
            cube -> EstimatorUsed.of(method.estimator(), planner.settings(cube))));
  }

  /**
   * Judges estimators against exact sizes, by their errors and by the plans that they lead to. It
   * needs an advisor of one {@link #cube}.
   */
  public Comparison compare(ComparisonRequest request) {
    return new Comparer(warehouse.whole(onlyCube("Estimators are compared")), request, progress)
        .compare();
  }

  /**
   * Sketches every view of its one cube with PCSA and saves the sketches, for {@link
   * Sizing#withState}.
   *
   * @param deletable whether batches may be removed later, which takes a larger file
   */
  public void saveState(Path file, Sizing sizing, boolean deletable) {
    Disk.checkWritable(file);
    int cube = onlyCube("A state is kept");
    warehouse
        .states(cube)
        .create(file, warehouse.whole(cube), sizing.method.withState(file), deletable);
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
    int cube = onlyCube("A state is kept");
    // Spark has one session at a time, and each batch opens its own.
    close();
    warehouse.states(cube).update(file, sizing.method.withState(file), added, removed, deletable);
  }

  private Survey survey(
      SizingMethod method,
      Lattices asked,
      List<LoggedQueries.Entry> entries,
      EarlierViews earlier) {
    Path state = method.state();
    return state == null
        ? warehouse.survey(positions, asked.levels(), entries, earlier)
        : warehouse.states(onlyCube("A state is kept")).survey(state, method, entries);
  }

  private int onlyCube(String work) {
    if (positions.size() > 1) {
      throw new InputException(
          work
              + " for one cube at a time. Pick one with --cube, from: "
              + String.join(", ", cubes())
              + ".");
    }
    return positions.get(0);
  }

  /** Frees the data and removes all scratch files. */
  @Override
  public void close() {
    warehouse.close();
  }
}
