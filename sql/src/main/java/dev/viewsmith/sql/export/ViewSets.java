package dev.viewsmith.sql.export;

import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.List;

/** Tells which of a plan's cubes an export has to do with. */
public final class ViewSets {
  private ViewSets() {}

  /**
   * Returns the cubes that have views, since the others' joins and rights do not matter. If none
   * has, it returns them all.
   */
  public static List<ViewSet> needed(List<ViewSet> cubes) {
    List<ViewSet> some = cubes.stream().filter(cube -> !cube.views().isEmpty()).toList();
    return some.isEmpty() ? cubes : some;
  }
}
