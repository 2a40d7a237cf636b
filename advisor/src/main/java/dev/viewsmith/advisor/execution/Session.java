package dev.viewsmith.advisor.execution;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.sizing.Warehouse;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A design on its tables as they are now. The tables are opened when first needed, and the views
 * are built then as temporary tables, which go when the session is closed. Where the database
 * allows none, they have {@link StandIns}.
 */
public final class Session implements AutoCloseable {
  private final Design design;
  private final Progress progress;
  private final Warehouse warehouse;
  private @Nullable List<ViewSet> views;
  private @Nullable StandIns standIns;

  /** The seconds that each view took to build. */
  private final Map<String, Double> built = new HashMap<>();

  public Session(Design design, Progress progress) {
    this.design = design;
    this.progress = progress;
    warehouse =
        new Warehouse(
            design.space().lattices().cubes(), cubes -> Source.open(cubes, progress), progress);
  }

  public Design design() {
    return design;
  }

  public Progress progress() {
    return progress;
  }

  public Warehouse warehouse() {
    return warehouse;
  }

  public Database database() {
    return warehouse.source().database();
  }

  /** Returns each cube's star over the tables as they are now. */
  public List<Star> stars() {
    return views().stream().map(ViewSet::star).toList();
  }

  private List<ViewSet> views() {
    if (views == null) {
      List<ViewSet> placed =
          IntStream.range(0, design.space().cubes().size()).mapToObj(this::viewsOf).toList();
      standIns =
          database()
              .whyReadOnly()
              .map(cause -> new StandIns(cause, database(), placed))
              .orElse(null);
      // Temporary tables are in no schema of the plan's.
      views =
          placed.stream()
              .map(cube -> new ViewSet(cube.star(), cube.lossy(), cube.views(), null))
              .toList();
    }
    return views;
  }

  private ViewSet viewsOf(int cube) {
    Star now = warehouse.source().stars().get(cube);
    return design.viewSet(
        cube,
        now.withNotes(now.notes().withTypes(design.space().stars().get(cube).notes().types())),
        warehouse.joins(cube).lossy());
  }

  /** Returns what stands for the views, if the database lets none be built. */
  public Optional<StandIns> standIns() {
    views();
    return Optional.ofNullable(standIns);
  }

  /** Returns a query on some built views as this session can run it. */
  public String runnable(String query, List<String> read) {
    return standIns().map(each -> each.around(query, read)).orElse(query);
  }

  /** Returns the bytes that a built view takes. */
  public long bytes(String view) {
    return standIns().map(each -> each.bytes(view)).orElseGet(() -> database().scratchBytes(view));
  }

  public List<Rewrite> rewrite(List<String> statements) {
    return Rewriting.onto(design, views(), statements);
  }

  /**
   * Answers each query from its smallest views, or else from the tables. Anything but a query is
   * refused.
   */
  public List<Answer> answer(List<String> statements) {
    for (String sql : statements) {
      if (!Parser.isQuery(sql, design.space().stars().get(0).dialect())) {
        throw new InputException(
            "Only queries are run, and this is not one: " + Words.brief(sql, 80));
      }
    }
    return rewrite(statements).stream().map(this::answer).toList();
  }

  private Answer answer(Rewrite query) {
    query.views().forEach(this::build);
    Database.Rows rows =
        Results.read(
            database(),
            runnable(Objects.requireNonNullElse(query.rewritten(), query.sql()), query.views()),
            query.sql());
    return new Answer(query, query.reason(), rows.columns(), Results.plain(rows.rows()), List.of());
  }

  /** Builds a view after its parents, and returns the seconds that it took. */
  public double build(String name) {
    if (standIns().isPresent()) {
      return 0;
    }
    if (!built.containsKey(name)) {
      ViewSet cube = views().get(design.named(name).cuboid().cube());
      ViewSet.Built view = cube.named(name);
      if (view.parent() != null) {
        build(view.parent());
      }
      long start = System.nanoTime();
      try {
        database().createScratch(name, new ViewSql(cube).definition(view));
      } catch (Database.Refusal e) {
        throw new InputException("Cannot build " + name + ": " + e.brief(), e);
      }
      built.put(name, (double) (System.nanoTime() - start) / 1e9);
    }
    return requireNonNull(built.get(name));
  }

  @Override
  public void close() {
    warehouse.close();
  }
}
