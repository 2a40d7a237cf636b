package dev.viewsmith.lattice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Levels that belong together, as one or more hierarchies that each run from finest to coarsest.
 */
public record Dimension(String name, List<List<Level>> hierarchies) {
  public Dimension {
    hierarchies = hierarchies.stream().<List<Level>>map(List::copyOf).toList();
  }

  /** Returns a dimension of plain columns in one hierarchy. */
  public static Dimension ofColumns(String name, String... columns) {
    return new Dimension(
        name, List.of(Arrays.stream(columns).<Level>map(c -> new Level.OfColumn(c, c)).toList()));
  }

  /**
   * Returns the levels {@code <name>_<grain>} of a time column. Weeks are a branch of their own.
   */
  public static Dimension ofTime(
      String name, String column, Collection<Grain> grains, @Nullable String zone) {
    List<Level> calendar = new ArrayList<>();
    List<Level> weeks = new ArrayList<>();
    for (Grain grain : new TreeSet<>(grains)) {
      Level level = new Level.OfTime(name + "_" + grain, column, grain, zone);
      if (grain != Grain.WEEK) {
        calendar.add(level);
      }
      if (grains.contains(Grain.WEEK) && grain.rollsUpTo(Grain.WEEK)) {
        weeks.add(level);
      }
    }
    return new Dimension(
        name, Stream.of(calendar, weeks).filter(levels -> !levels.isEmpty()).toList());
  }

  /** Returns each level once, in the order of first mention. */
  public List<Level> levels() {
    return hierarchies.stream().flatMap(List::stream).distinct().toList();
  }
}
