package dev.viewsmith.advisor.workload;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gives a cube the levels that existing views have, under the names of their columns. A level is
 * known by its expression, so one that the cube has already is renamed and keeps its hierarchy.
 */
final class CarriedLevels {
  private final Star star;
  private final Star earlier;
  private final Translation translation;
  private final View used;
  private final List<String> columns;

  CarriedLevels(Star star, ViewSet built) {
    this.star = star;
    earlier = built.star();
    translation = new Translation(earlier, star);
    used = built.views().stream().map(ViewSet.Built::levels).reduce(View.TOTAL, View::union);
    columns =
        Stream.concat(
                earlier.cube().levels().names(used).stream(),
                built.views().stream()
                    .flatMap(view -> view.stored().stream())
                    .map(ViewSet.Stored::name))
            .map(Words::fold)
            .toList();
  }

  /**
   * Adds only the levels that mark matched rows, which viewsmith gives any cube that needs them.
   */
  Levels flags() {
    Levels levels = star.cube().levels();
    List<Expr> flags =
        star.links().stream()
            .map(Link::matched)
            .filter(flag -> !star.levels().contains(flag))
            .toList();
    Set<String> taken =
        levels.names(levels.finest()).stream().map(Words::fold).collect(Collectors.toSet());
    Map<Expr, String> wanted = plainLevels();
    wanted
        .entrySet()
        .removeIf(
            level ->
                !flags.contains(level.getKey()) || taken.contains(Words.fold(level.getValue())));
    List<Dimension> dimensions = new ArrayList<>(levels.dimensions());
    append(wanted, dimensions);
    return new Levels(dimensions);
  }

  Levels all() {
    Levels levels = star.cube().levels();
    List<Dimension> times = times();
    Map<Expr, String> wanted = plainLevels();
    Names spare =
        new Names(
            Stream.of(
                    columns,
                    levels.names(levels.finest()),
                    levels.dimensions().stream().map(Dimension::name).toList(),
                    times.stream().map(Dimension::name).toList())
                .flatMap(List::stream)
                .toList());
    Set<String> timeNames =
        times.stream().map(time -> Words.fold(time.name())).collect(Collectors.toSet());
    List<Dimension> dimensions = new ArrayList<>();
    for (Dimension dimension : levels.dimensions()) {
      boolean taken = timeNames.contains(Words.fold(dimension.name()));
      if (dimension.levels().get(0) instanceof Level.OfTime time) {
        Optional<Dimension> same =
            times.stream()
                .filter(old -> star.clock(first(old)).equals(star.clock(time)))
                .findFirst();
        same.ifPresent(times::remove);
        String name =
            same.map(Dimension::name)
                .orElseGet(
                    () ->
                        taken || dimension.levels().stream().anyMatch(this::clashes)
                            ? spare.numbered(dimension.name())
                            : dimension.name());
        dimensions.add(
            Dimension.ofTime(
                name,
                time.column(),
                grains(
                    Stream.concat(same.stream(), Stream.of(dimension))
                        .flatMap(each -> each.levels().stream())),
                time.zone()));
      } else {
        Map<Level, Level> renamed = new HashMap<>();
        dimension.levels().forEach(level -> renamed.put(level, renamed(level, wanted, spare)));
        dimensions.add(
            new Dimension(
                taken ? spare.numbered(dimension.name()) : dimension.name(),
                dimension.hierarchies().stream()
                    .map(
                        hierarchy ->
                            hierarchy.stream()
                                .map(level -> requireNonNull(renamed.get(level)))
                                .toList())
                    .toList()));
      }
    }
    dimensions.addAll(times);
    append(wanted, dimensions);
    return new Levels(dimensions);
  }

  /** Returns a level under its name in the views, which is then no longer wanted. */
  private Level renamed(Level level, Map<Expr, String> wanted, Names spare) {
    Expr value = star.levels().get(number(star, level));
    String name =
        Optional.ofNullable(wanted.remove(value))
            .orElseGet(() -> clashes(level) ? spare.numbered(level.name()) : level.name());
    return name.equals(level.name())
        ? level
        : new Level.OfSql(name, new StarSql(star).write(value));
  }

  private boolean clashes(Level level) {
    return columns.contains(Words.fold(level.name()));
  }

  /** Adds some levels that the cube lacks, in the hierarchies that they had among themselves. */
  private void append(Map<Expr, String> wanted, List<Dimension> dimensions) {
    Map<String, Level> byName = new HashMap<>();
    wanted.forEach(
        (value, name) -> byName.put(name, new Level.OfSql(name, new StarSql(star).write(value))));
    Names names = new Names(dimensions.stream().map(Dimension::name).toList());
    for (Dimension old : earlier.cube().levels().dimensions()) {
      List<List<Level>> hierarchies =
          old.hierarchies().stream()
              .map(
                  hierarchy ->
                      hierarchy.stream()
                          .flatMap(level -> Stream.ofNullable(byName.get(level.name())))
                          .toList())
              .filter(hierarchy -> !hierarchy.isEmpty())
              .distinct()
              .toList();
      if (!hierarchies.isEmpty()) {
        dimensions.add(new Dimension(names.numbered(old.name()), hierarchies));
      }
    }
  }

  /** Returns the names of the views' levels, apart from periods of time, by what they are today. */
  private Map<Expr, String> plainLevels() {
    Map<Expr, String> names = new LinkedHashMap<>();
    for (int number : used.levels()) {
      Level level = earlier.cube().levels().get(number);
      if (!(level instanceof Level.OfTime)) {
        translation
            .of(earlier.levels().get(number))
            .ifPresent(value -> names.putIfAbsent(value, level.name()));
      }
    }
    return names;
  }

  /** Returns the views' periods of time, as dimensions of today's star. */
  private List<Dimension> times() {
    List<Dimension> times = new ArrayList<>();
    for (Dimension old : earlier.cube().levels().dimensions()) {
      List<Level> levels =
          old.levels().stream().filter(level -> used.has(number(earlier, level))).toList();
      if (!levels.isEmpty() && levels.get(0) instanceof Level.OfTime level) {
        translation
            .of(earlier.time(level))
            .map(
                time ->
                    time instanceof Expr.Column column
                        ? Translation.reference(star, column)
                        : new StarSql(star).write(time))
            .ifPresent(
                time ->
                    times.add(
                        Dimension.ofTime(old.name(), time, grains(levels.stream()), level.zone())));
      }
    }
    return times;
  }

  private static Level.OfTime first(Dimension time) {
    return (Level.OfTime) time.levels().get(0);
  }

  private static Set<Grain> grains(Stream<Level> periods) {
    return periods.map(level -> ((Level.OfTime) level).grain()).collect(Collectors.toSet());
  }

  private static int number(Star star, Level level) {
    Levels levels = star.cube().levels();
    return levels.names(levels.finest()).indexOf(level.name());
  }
}
