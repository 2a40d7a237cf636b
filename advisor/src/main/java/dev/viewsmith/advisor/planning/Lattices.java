package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.write.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cubes that are planned together, and the names by which people mean their views. Where there
 * are several, a view's first level carries its cube, as in {@code orders:month,channel}.
 */
public record Lattices(List<Cube> cubes) {
  /** A name, and the position of the cube that stood before it, if one did. */
  public record Prefixed(OptionalInt cube, String name) {}

  /** Refuses cubes that could not be told apart. */
  public static void checkDistinct(List<Cube> cubes) {
    Set<String> names = new HashSet<>();
    for (Cube cube : cubes) {
      // Views and dbt's files are named by this form.
      if (!names.add(new Names(List.of()).plain(cube.name()))) {
        throw new InputException(
            "Two cubes are named '"
                + cube.name()
                + "'. Give each cube file a name of its own, with name:.");
      }
    }
  }

  public List<String> names() {
    return cubes.stream().map(Cube::name).toList();
  }

  /** Returns the position of the cube of a name. */
  public int position(String name) {
    return names().indexOf(Words.choose("cube", name, names(), each -> each));
  }

  public Levels levels(int cube) {
    return cubes.get(cube).levels();
  }

  public List<Levels> levels() {
    return cubes.stream().map(Cube::levels).toList();
  }

  /**
   * Takes the cube off a name such as {@code orders:month}. A level's or measure's own name may
   * hold a colon.
   */
  public Prefixed split(String name) {
    boolean whole =
        !name.contains(":")
            || cubes.stream().anyMatch(cube -> hasLevel(cube, name) || hasMeasure(cube, name));
    if (whole) {
      return new Prefixed(OptionalInt.empty(), name);
    }
    for (int colon = name.lastIndexOf(':'); colon > 0; colon = name.lastIndexOf(':', colon - 1)) {
      int cube =
          names().stream().map(Words::fold).toList().indexOf(Words.fold(name.substring(0, colon)));
      if (cube >= 0) {
        return new Prefixed(OptionalInt.of(cube), name.substring(colon + 1));
      }
    }
    String unknown = name.substring(0, name.indexOf(':'));
    throw new InputException(
        "There is no level '"
            + name.strip()
            + "', and no cube '"
            + unknown.strip()
            + "'. "
            + Words.suggest(unknown, names()));
  }

  private static boolean hasLevel(Cube cube, String name) {
    return cube.levels().names(cube.levels().finest()).stream()
        .anyMatch(level -> Words.fold(level).equals(Words.fold(name)));
  }

  private static boolean hasMeasure(Cube cube, String name) {
    return cube.measures().stream()
        .anyMatch(measure -> Words.fold(measure.name()).equals(Words.fold(name)));
  }

  /** Returns the view of some levels. Their cube need not be named where only one has them all. */
  public Cuboid cuboid(List<String> given) {
    List<Prefixed> split = given.stream().map(this::split).toList();
    List<String> levels = split.stream().map(Prefixed::name).toList();
    List<Integer> named =
        split.stream().flatMapToInt(each -> each.cube().stream()).distinct().boxed().toList();
    if (named.size() > 1) {
      throw new InputException(
          "A view is of one cube, and ("
              + String.join(", ", given)
              + ") names "
              + named.size()
              + ".");
    }
    int cube = named.isEmpty() ? onlyCubeWith(levels) : named.get(0);
    return new Cuboid(cube, levels(cube).view(levels));
  }

  private int onlyCubeWith(List<String> levels) {
    if (cubes.size() == 1) {
      return 0;
    }
    List<Cube> found =
        cubes.stream()
            .filter(
                cube ->
                    levels.stream()
                        .allMatch(
                            level ->
                                level.isBlank()
                                    || Words.fold(level).equals("total")
                                    || hasLevel(cube, level)))
            .toList();
    if (found.size() == 1) {
      return cubes.indexOf(found.get(0));
    }
    String view = levels.isEmpty() ? "total" : String.join(",", levels);
    throw new InputException(
        found.isEmpty()
            ? "No cube has the view ("
                + view
                + "). "
                + suggestLevel(
                    levels.stream()
                        .filter(level -> cubes.stream().noneMatch(cube -> hasLevel(cube, level)))
                        .findFirst()
                        .orElse(levels.get(0)))
            : "The cubes "
                + String.join(" and ", new Lattices(found).names())
                + " each have the view ("
                + view
                + "). Name its cube, as in "
                + found.get(0).name()
                + ":"
                + view
                + ".");
  }

  private String suggestLevel(String unknown) {
    return Words.suggest(
        unknown,
        levels().stream()
            .flatMap(levels -> levels.names(levels.finest()).stream())
            .distinct()
            .toList());
  }

  /**
   * Returns the cube whose measure is meant: the one that is named, or else the first that has it.
   */
  public int cubeOfMeasure(Prefixed measure) {
    return measure
        .cube()
        .orElseGet(
            () ->
                IntStream.range(0, cubes.size())
                    .filter(cube -> hasMeasure(cubes.get(cube), measure.name()))
                    .findFirst()
                    .orElse(0));
  }

  /**
   * Returns the cubes less some levels. A cube's name holds for the levels after it, and a level
   * before any goes from every cube that has it.
   */
  public Lattices without(List<String> levels) {
    List<Cube> left = new ArrayList<>(cubes);
    OptionalInt named = cubes.size() == 1 ? OptionalInt.of(0) : OptionalInt.empty();
    List<List<String>> gone = cubes.stream().<List<String>>map(cube -> new ArrayList<>()).toList();
    for (Prefixed level : levels.stream().map(this::split).toList()) {
      named = level.cube().isPresent() ? level.cube() : named;
      int[] from =
          named.isPresent()
              ? new int[] {named.getAsInt()}
              : IntStream.range(0, cubes.size())
                  .filter(cube -> hasLevel(cubes.get(cube), level.name()))
                  .toArray();
      if (from.length == 0) {
        throw new InputException(
            "No cube has the level '" + level.name().strip() + "'. " + suggestLevel(level.name()));
      }
      Arrays.stream(from).forEach(cube -> gone.get(cube).add(level.name()));
    }
    IntStream.range(0, cubes.size())
        .filter(cube -> !gone.get(cube).isEmpty())
        .forEach(
            cube ->
                left.set(cube, cubes.get(cube).withLevels(levels(cube).without(gone.get(cube)))));
    return new Lattices(left);
  }

  /** Returns a name with its cube before it, where there are several. */
  public String qualified(int cube, String name) {
    return cubes.size() == 1 ? name : cubes.get(cube).name() + ":" + name;
  }

  /** Returns remarks on one cube, each of which names it where there are several. */
  public List<String> about(int cube, List<String> remarks) {
    return remarks.stream().map(remark -> lead(cube) + remark).toList();
  }

  /** Returns those of some remarks that are {@link #about} one cube, without its name. */
  public List<String> only(int cube, List<String> remarks) {
    return remarks.stream()
        .filter(remark -> remark.startsWith(lead(cube)))
        .map(remark -> remark.substring(lead(cube).length()))
        .toList();
  }

  private String lead(int cube) {
    return cubes.size() == 1 ? "" : cubes.get(cube).name() + ": ";
  }

  /** Returns all of a view's levels in the form that {@link #cuboid} reads. */
  public List<String> names(Cuboid view) {
    List<String> levels = levels(view.cube()).names(view.view());
    return cubes.size() == 1
        ? levels
        : Stream.concat(
                Stream.of(qualified(view.cube(), levels.isEmpty() ? "total" : levels.get(0))),
                levels.stream().skip(1))
            .toList();
  }

  /**
   * Returns a view as people say it: "month, carrier", or with several cubes "flights: month,
   * carrier".
   */
  public String label(Cuboid view) {
    return lead(view.cube()) + levels(view.cube()).label(view.view());
  }
}
