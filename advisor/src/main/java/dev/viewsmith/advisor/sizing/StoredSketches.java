package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.format.StateFile;
import dev.viewsmith.advisor.workload.BoundStatement;
import dev.viewsmith.advisor.workload.CubeWorkload;
import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.estimators.SketchedSizes;
import dev.viewsmith.estimators.sample.Sample;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.Sketch;
import dev.viewsmith.estimators.scan.SketchState;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.files.DeclaredType;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.write.SqlWriter;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Makes, updates and reads the sketch states of one cube. */
public record StoredSketches(Cube cube, Function<List<Cube>, Source> opener, Progress progress) {
  /** What an aggregate that a state has not measured is taken to need. */
  private static final int UNKNOWN_WIDTH = 16;

  public void create(Path file, CubeStatistics statistics, SizingMethod sizing, boolean deletable) {
    Levels levels = cube.levels();
    SketchState state =
        SketchState.empty(
                SketchedSizes.withParts(levels, Lattice.list(levels)),
                sizing.buckets(),
                sizing.seed(),
                deletable)
            .plus(levels, statistics.facts(), progress);
    Map<String, Integer> widths = new TreeMap<>();
    for (int level = 0; level < levels.size(); level++) {
      widths.put(widthKey(level), statistics.facts().width(level));
    }
    statistics
        .aggregateWidths()
        .forEach((aggregate, width) -> widths.put(SqlWriter.describe(aggregate), width));
    statistics.warnings().forEach(warning -> progress.note("Warning: " + warning));
    Task.checkCancelled(progress);
    StateFile.of(statistics.star(), statistics.workload().lossy(), widths, state).write(file);
  }

  private String widthKey(int level) {
    return "level " + Words.fold(cube.levels().get(level).name());
  }

  public void update(
      Path file, SizingMethod sizing, List<String> added, List<String> removed, boolean deletable) {
    Disk.checkWritable(file);
    StateFile stored = read(file, sizing);
    SketchState state = stored.state();
    if (!state.deletable() && (deletable || !removed.isEmpty())) {
      throw new InputException(
          file
              + " was not made with --deletable, so rows cannot be taken out of it. Start a new"
              + " state with --deletable.");
    }
    Star star = stored.star(cube);
    Set<String> lossy = new TreeSet<>(stored.header().lossyJoins());
    for (int i = 0; i < added.size() + removed.size(); i++) {
      String batch = i < added.size() ? added.get(i) : removed.get(i - added.size());
      try (Warehouse tables = new Warehouse(List.of(batchCube(star, batch)), opener, progress)) {
        Warehouse.Joins joins = tables.joins(0);
        checkTypes(star, tables.source().star());
        joins.warnings().forEach(warning -> progress.note("Warning: " + batch + ": " + warning));
        lossy.addAll(joins.lossy());
        Facts facts = tables.source().facts(tables.source().star());
        state =
            i < added.size()
                ? state.plus(cube.levels(), facts, progress)
                : state.minus(cube.levels(), facts, batch, progress);
      }
    }
    Task.checkCancelled(progress);
    if (!added.isEmpty() || !removed.isEmpty()) {
      StateFile.of(star, lossy, stored.header().widths(), state).write(file);
    }
  }

  private static List<Expr.Column> usedColumns(Star star) {
    return Stream.concat(
            star.levels().stream(), star.links().stream().flatMap(link -> link.on().stream()))
        .flatMap(expr -> expr.columns().stream())
        .distinct()
        .toList();
  }

  /**
   * A batch is read with the first batch's types: the code 7 stays text where 007 came before it.
   */
  private Cube batchCube(Star star, String batch) {
    String location =
        cube.source() == null && !batch.contains("://") ? new File(batch).getAbsolutePath() : batch;
    return cube.mapTables(
        ref -> {
          Map<String, String> columns = new HashMap<>(ref.columns());
          for (Expr.Column column : usedColumns(star)) {
            Table table = star.table(column.relation());
            if (table.location().equals(ref.location()) && ref.declared(column.name()).isEmpty()) {
              DeclaredType.of(column.type().family())
                  .ifPresent(type -> columns.put(column.name(), type.toString()));
            }
          }
          TableRef declared = new TableRef(ref.location(), ref.options(), columns);
          return ref.equals(cube.fact()) ? declared.at(location) : declared;
        });
  }

  private static void checkTypes(Star stored, Star batch) {
    for (Expr.Column column : usedColumns(stored)) {
      String before = stored.describe(column).type();
      String now = batch.describe(column).type();
      if (!DeclaredType.of(PortableTypes.read(before).family())
          .equals(DeclaredType.of(PortableTypes.read(now).family()))) {
        throw new InputException(
            "The column '"
                + column.name()
                + "' of "
                + batch.table(column.relation()).location()
                + " holds "
                + now
                + ", but the state was made from "
                + before
                + ". Convert it, or start a new state.");
      }
    }
  }

  private StateFile read(Path file, SizingMethod sizing) {
    StateFile stored = StateFile.read(file, cube);
    SketchState state = stored.state();
    if (!sizing.agreesWith(state.buckets(), state.seed())) {
      throw new InputException(
          file
              + " was made with "
              + state.buckets()
              + " buckets and the seed "
              + state.seed()
              + ", which cannot change. Leave those options out.");
    }
    return stored;
  }

  /** Readies the cube for a log, with every size from the state. */
  public Survey survey(Path file, SizingMethod sizing, List<LoggedQueries.Entry> entries) {
    StateFile stored = read(file, sizing);
    Star star = stored.star(cube);
    Map<String, Integer> widths = stored.header().widths();
    Facts facts =
        new StateFacts(
            stored.state(),
            cube.levels(),
            level -> widths.getOrDefault(widthKey(level), UNKNOWN_WIDTH));
    Set<String> lossy = new TreeSet<>(stored.header().lossyJoins());
    List<BoundStatement> log =
        entries.isEmpty() ? List.of() : BoundStatement.all(List.of(star), entries, progress);
    CubeStatistics statistics =
        CubeStatistics.of(
            CubeWorkload.of(
                star, lossy, log.stream().map(statement -> statement.on(0)).toList(), null),
            new Sizer(cube.levels(), facts),
            facts,
            aggregates -> aggregates.stream().map(aggregate -> width(widths, aggregate)).toList(),
            null,
            List.of());
    return Survey.of(List.of(statistics), log);
  }

  /** States differ in how many parentheses and spaces they write an aggregate with. */
  private static int width(Map<String, Integer> widths, Expr.Aggregate aggregate) {
    UnaryOperator<String> bare = sql -> sql.replace("(", "").replace(")", "").replace(" ", "");
    String wanted = bare.apply(SqlWriter.describe(aggregate));
    return widths.entrySet().stream()
        .filter(width -> bare.apply(width.getKey()).equalsIgnoreCase(wanted))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(UNKNOWN_WIDTH);
  }

  /** Facts of which only sketches are left. */
  record StateFacts(SketchState state, Levels levels, IntUnaryOperator widths) implements Facts {
    @Override
    public long rowCount() {
      return state.rows();
    }

    @Override
    public List<Sketch> sketch(ScanJob job, Progress progress) {
      for (View view : job.views()) {
        if (!state.sketches().containsKey(view)) {
          throw new InputException(
              "The state has no sketch of the view (" + levels.label(view) + ").");
        }
      }
      return Parallel.map(job.views().size(), i -> state.sketch(job.views().get(i)).compact());
    }

    @Override
    public Sample sample(int rows, long seed, Progress progress) {
      throw onlySketches();
    }

    @Override
    public long[] count(List<View> views, Progress progress) {
      throw onlySketches();
    }

    @Override
    public int width(int level) {
      return widths.applyAsInt(level);
    }

    private static InputException onlySketches() {
      return new InputException(
          "A state holds only PCSA sketches. Leave out --state to sample or count the data.");
    }
  }
}
