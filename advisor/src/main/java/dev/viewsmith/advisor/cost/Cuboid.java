package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A view of one of several cubes.
 *
 * @param cube the position of its cube among those that are planned together
 * @param existing the name of the table, if it is one that is built already. That is another
 *     candidate than a new view of the same levels, which would store all that the log needs.
 */
public record Cuboid(int cube, View view, @Nullable String existing) implements Comparable<Cuboid> {
  private static final Comparator<@Nullable String> BY_NAME =
      Comparator.nullsLast(Comparator.<String>naturalOrder());

  /** Makes a view that is yet to be built. */
  public Cuboid(int cube, View view) {
    this(cube, view, null);
  }

  public boolean exists() {
    return existing != null;
  }

  /** Returns a view of the same levels that is yet to be built. */
  public Cuboid anew() {
    return new Cuboid(cube, view);
  }

  public Cuboid inCube(int other) {
    return new Cuboid(other, view, existing);
  }

  /** Returns whether a query on the other cuboid can be computed from this one. */
  public boolean answers(Cuboid other) {
    return cube == other.cube && view.answers(other.view);
  }

  /** Orders cuboids by cube, and within one from the coarsest to the finest. */
  @Override
  public int compareTo(Cuboid other) {
    int order = cube != other.cube ? Integer.compare(cube, other.cube) : view.compareTo(other.view);
    return order != 0 ? order : BY_NAME.compare(existing, other.existing);
  }
}
