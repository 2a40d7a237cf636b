package dev.viewsmith.sources;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/**
 * An engine beyond one machine. It is found as a service, so nothing depends on it until it is
 * asked for.
 */
public interface Cluster {
  /** Opens a cube's tables on the cluster that a master's address names. */
  Source open(Cube cube, String master, Progress progress);

  static Source openFirst(Cube cube, String master, Progress progress) {
    String missing =
        "Spark is not on the class path. Set SPARK_HOME to an installation of Spark 4, or run the"
            + " Spark jar with spark-submit.";
    try {
      return ServiceLoader.load(Cluster.class)
          .findFirst()
          .orElseThrow(() -> new InputException(missing))
          .open(cube, master, progress);
    } catch (NoClassDefFoundError | ServiceConfigurationError e) {
      throw new InputException(missing, e);
    }
  }
}
