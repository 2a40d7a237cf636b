package dev.viewsmith.sources;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sql.bind.Star;

/** A cube's tables, opened. */
public interface Source extends AutoCloseable {
  /** Opens the cube's tables. The work of this source reports to {@code progress}. */
  static Source open(Cube cube, Progress progress) {
    return over(
        Catalog.open(cube.folder(), cube.source(), cube.driver(), cube.tables(), progress), cube);
  }

  /** Lays a cube over an open catalog, and closes the catalog if that fails. */
  static Source over(Catalog catalog, Cube cube) {
    try {
      return catalog.source(cube);
    } catch (RuntimeException | Error e) {
      catalog.close();
      throw e;
    }
  }

  Star star();

  /** Returns the engine in which the tables can be queried by their names. */
  Database database();

  /** Returns the facts for the levels of a star over this source's tables. */
  Facts facts(Star star);

  /**
   * Brings files into the engine's own tables, so that timing a query does not time their parsing.
   */
  default void hold() {}

  @Override
  void close();
}
