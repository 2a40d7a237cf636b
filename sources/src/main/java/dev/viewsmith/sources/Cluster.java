package dev.viewsmith.sources;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sql.ir.Identifier;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Function;

/**
 * An engine beyond one machine. It is found as a service, so nothing depends on it until it is
 * asked for.
 */
public interface Cluster {
  /** Opens tables on the cluster that a master's address names. Paths are relative to a folder. */
  Catalog open(Path folder, List<TableRef> tables, String master, Progress progress);

  /** Opens those tables of the cluster's own catalog that some names of a log mean. */
  Catalog openNamed(Path folder, List<List<Identifier>> names, String master, Progress progress);

  static Source openFirst(Cube cube, String master, Progress progress) {
    return openFirst(List.of(cube), master, progress);
  }

  /** Opens each table of some cubes once, with the first engine on the class path. */
  static Source openFirst(List<Cube> cubes, String master, Progress progress) {
    if (cubes.stream().anyMatch(cube -> cube.source() != null)) {
      throw new InputException(
          "Spark reads files and catalog tables, so the cube cannot have a 'source'.");
    }
    SharedTables shared = SharedTables.of(cubes);
    return Source.over(
        withFirst(
            cluster -> cluster.open(cubes.get(0).folder(), shared.tables(), master, progress)),
        shared.cubes());
  }

  /** Opens a catalog with the first engine on the class path. */
  static Catalog withFirst(Function<Cluster, Catalog> opening) {
    String missing =
        "Spark is not on the class path. Set SPARK_HOME to an installation of Spark 4, or run the"
            + " Spark jar with spark-submit.";
    try {
      return opening.apply(
          ServiceLoader.load(Cluster.class)
              .findFirst()
              .orElseThrow(() -> new InputException(missing)));
    } catch (NoClassDefFoundError | ServiceConfigurationError e) {
      throw new InputException(missing, e);
    }
  }
}
