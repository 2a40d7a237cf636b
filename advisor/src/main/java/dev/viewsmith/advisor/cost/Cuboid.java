package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;

/**
 * A view of one of several cubes.
 *
 * @param cube the position of its cube among those that are planned together
 */
public record Cuboid(int cube, View view) implements Comparable<Cuboid> {
  /** Returns whether a query on the other cuboid can be computed from this one. */
  public boolean answers(Cuboid other) {
    return cube == other.cube && view.answers(other.view);
  }

  /** Orders cuboids by cube, and within one from the coarsest to the finest. */
  @Override
  public int compareTo(Cuboid other) {
    return cube != other.cube ? Integer.compare(cube, other.cube) : view.compareTo(other.view);
  }
}
