package dev.viewsmith.advisor.sizing;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.Progress;

/** Names a cube in the tasks and the notes of its work. */
public record CubeProgress(Progress whole, String cube) implements Progress {
  /** Returns the progress for one of so many cubes. The only cube needs no name. */
  public static Progress of(Progress whole, Cube cube, int cubes) {
    return cubes == 1 ? whole : new CubeProgress(whole, cube.name());
  }

  @Override
  public void update(String task, double fraction) {
    whole.update(cube + ": " + task, fraction);
  }

  @Override
  public void note(String message) {
    whole.note(cube + ": " + message);
  }

  @Override
  public boolean isCancelled() {
    return whole.isCancelled();
  }
}
