package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.StarChecks;
import dev.viewsmith.sources.cubefile.CubeReader;
import java.nio.file.Path;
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
  private @Nullable Source source;
  private @Nullable Subject subject;

  private Advisor(Cube cube, Progress progress) {
    this.cube = cube;
    this.progress = progress;
  }

  /** Opens a cube file. */
  public static Advisor open(Path cubeFile) {
    return open(cubeFile, Progress.NONE);
  }

  /**
   * Opens a cube file. All of the advisor's work reports to {@code progress}, which can cancel it.
   */
  public static Advisor open(Path cubeFile, Progress progress) {
    Cube cube = CubeReader.read(cubeFile);
    if (!Lattice.isListed(cube.levels())) {
      throw new InputException(
          "The cube has "
              + Words.number(cube.levels().viewCount().doubleValue())
              + " views, and the limit is "
              + Words.number(Lattice.MOST_LISTED)
              + ". Leave out some levels or dimensions.");
    }
    return new Advisor(cube, progress);
  }

  /** Sizes every view. */
  public Sizes estimate(Sizing sizing) {
    Subject data = subject();
    Sizer.Settings settings = sizing.settings(data.factRows());
    return new Sizes(
        cube.name(),
        data.factRows(),
        EstimatorUsed.of(sizing.estimator, settings),
        data.describe(
            data.sizes(sizing.estimator, Lattice.list(cube.levels()), settings, progress)),
        data.warnings());
  }

  /** Chooses views. The same data and request give the same plan, whatever was asked before. */
  public Plan advise(AdviceRequest request) {
    return new Planner(cube.levels(), request).plan(subject(), progress);
  }

  private Subject subject() {
    if (source == null) {
      source = Source.open(cube, progress);
    }
    if (subject == null) {
      StarChecks checks = new StarChecks(source.star(), source.database());
      subject = Subject.of(source, source.star(), checks.warnings(checks.unmatchedRows()));
    }
    return subject;
  }

  /** Frees the data and removes all scratch files. */
  @Override
  public void close() {
    Source open = source;
    source = null;
    subject = null;
    if (open != null) {
      open.close();
    }
  }
}
