package dev.viewsmith.advisor.selection;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.estimators.sample.SampleProfile;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measures the views of several cubes, each on its own facts. */
public record Sizers(List<OfCube> cubes) {
  /** One cube's sizer, with its settings and the progress that it reports to. */
  public record OfCube(Sizer sizer, Sizer.Settings settings, Progress progress) {}

  /** Returns the size of each view, in order. */
  public Map<Cuboid, Size> sizes(Estimator estimator, Collection<Cuboid> views) {
    return byCube(
        views,
        (cube, some) -> cube.sizer().sizes(estimator, some, cube.settings(), cube.progress()));
  }

  /** Returns what its cube's sample shows of each view, in order. */
  Map<Cuboid, SampleProfile> profiles(Collection<Cuboid> views) {
    return byCube(
        views, (cube, some) -> cube.sizer().profiles(some, cube.settings(), cube.progress()));
  }

  public static Map<Cuboid, Long> rows(Map<Cuboid, Size> sizes) {
    Map<Cuboid, Long> rows = new LinkedHashMap<>();
    sizes.forEach((view, size) -> rows.put(view, size.rows()));
    return rows;
  }

  private <T> Map<Cuboid, T> byCube(
      Collection<Cuboid> views, BiFunction<OfCube, List<View>, List<T>> measure) {
    Map<Cuboid, T> measured = new LinkedHashMap<>();
    views.stream()
        .distinct()
        .collect(Collectors.groupingBy(Cuboid::cube, TreeMap::new, Collectors.toList()))
        .forEach(
            (cube, some) -> {
              Task.checkCancelled(cubes.get(cube).progress());
              List<T> results =
                  measure.apply(cubes.get(cube), some.stream().map(Cuboid::view).toList());
              IntStream.range(0, some.size())
                  .forEach(i -> measured.put(some.get(i), results.get(i)));
            });
    return measured;
  }
}
