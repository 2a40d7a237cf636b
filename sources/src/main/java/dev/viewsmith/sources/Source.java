package dev.viewsmith.sources;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Spread;
import dev.viewsmith.sources.engine.TableStatistics;
import dev.viewsmith.sources.engine.TableSurvey;
import dev.viewsmith.sources.engine.WantedTables;
import dev.viewsmith.sources.files.FileCatalog;
import dev.viewsmith.sources.jdbc.LiveCatalog;
import dev.viewsmith.sources.jdbc.LiveDatabase;
import dev.viewsmith.sources.jdbc.SourceUrl;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tables of some cubes, opened in one engine. */
public final class Source implements AutoCloseable {
  private final Catalog catalog;
  private final List<Star> stars;

  private Source(Catalog catalog, List<Star> stars) {
    this.catalog = catalog;
    this.stars = List.copyOf(stars);
  }

  /** Opens a cube's tables. The work of this source reports to {@code progress}. */
  public static Source open(Cube cube, Progress progress) {
    return open(List.of(cube), progress);
  }

  /** Opens each table of some cubes once. The cubes must all read files, or all one database. */
  public static Source open(List<Cube> cubes, Progress progress) {
    SharedTables shared = SharedTables.of(cubes);
    Cube first = shared.cubes().get(0);
    return over(
        catalog(first.folder(), first.source(), first.driver(), shared.tables(), progress),
        shared.cubes());
  }

  /**
   * Opens files, or with a source the tables of a database. With no tables named, it opens all that
   * the database's search path leads to.
   */
  public static Catalog catalog(
      Path folder,
      @Nullable String source,
      @Nullable String driver,
      List<TableRef> tables,
      Progress progress) {
    return source == null
        ? FileCatalog.ofFiles(folder, tables, progress)
        : catalog(folder, new SourceUrl(source), driver, WantedTables.listed(tables), progress);
  }

  static Catalog catalog(
      Path folder, SourceUrl url, @Nullable String driver, WantedTables wanted, Progress progress) {
    return url.duckDbFile()
        .<Catalog>map(
            file -> FileCatalog.ofDatabase(folder.resolve(file).normalize(), wanted, progress))
        .orElseGet(
            () ->
                LiveCatalog.open(
                    LiveDatabase.connect(
                        url, driver == null ? null : folder.resolve(driver), progress),
                    wanted));
  }

  public static Source over(Catalog catalog, Cube cube) {
    return over(catalog, List.of(cube));
  }

  /**
   * Lays cubes over an open catalog. The source closes the catalog, and so does a failure to make
   * it.
   */
  public static Source over(Catalog catalog, List<Cube> cubes) {
    try {
      return new Source(catalog, catalog.stars(cubes));
    } catch (RuntimeException | Error e) {
      catalog.close();
      throw e;
    }
  }

  /** Returns the database that a cube reads, whoever connects to it and how, or "files". */
  public static String place(Cube cube) {
    return SharedTables.place(cube).replaceFirst("^(jdbc:[^?;]*).*", "$1");
  }

  /** Returns the star of the first cube. */
  public Star star() {
    return stars.get(0);
  }

  /** Returns a star for each cube, in their order. All are over the same tables. */
  public List<Star> stars() {
    return stars;
  }

  /** Returns the engine in which the tables can be queried by their names. */
  public Database database() {
    return catalog.database();
  }

  /** Returns the facts for the levels of any star over this source's tables. */
  public Facts facts(Star star) {
    return catalog.facts(star);
  }

  /** Measures what the time of a query depends on in a table, and in some of its columns. */
  public TableStatistics statistics(Table table, Set<String> columns) {
    return TableSurvey.of(catalog, table, columns);
  }

  /** Tells how some values of a star's facts vary, from a sample. */
  public List<Spread> spreads(Star star, List<Expr> values, long factRows) {
    return Spread.of(catalog, star, values, factRows);
  }

  /**
   * Brings files into the engine's own tables, so that timing a query does not time their parsing.
   */
  public void hold() {
    catalog.hold();
  }

  @Override
  public void close() {
    catalog.close();
  }
}
