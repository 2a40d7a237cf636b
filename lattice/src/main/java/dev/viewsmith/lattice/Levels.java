package dev.viewsmith.lattice;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DirectedAcyclicGraph;

/** A cube's levels, numbered from 0, and which of them are coarser than which. */
public final class Levels {
  /** Sizing a cube reads every level, and growing a view tries every level. */
  public static final int MOST_LEVELS = 256;

  /** Each grouping within a dimension is counted exactly, to bound the views that hold it. */
  public static final int MOST_GROUPINGS = 4096;

  private final List<Dimension> dimensions;
  private final List<Level> levels = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<View> closures = new ArrayList<>();
  private final List<View> dimensionLevels = new ArrayList<>();
  private final List<List<View>> groupings = new ArrayList<>();

  public Levels(List<Dimension> dimensions) {
    this.dimensions = List.copyOf(dimensions);
    int count = dimensions.stream().mapToInt(dimension -> dimension.levels().size()).sum();
    if (count > MOST_LEVELS) {
      throw new InputException(
          "The cube has "
              + count
              + " levels, and the limit is "
              + MOST_LEVELS
              + ". Leave out those that no query uses.");
    }
    dimensions.forEach(this::add);
  }

  private void add(Dimension dimension) {
    int first = levels.size();
    for (Level level : dimension.levels()) {
      if (numbers.putIfAbsent(Words.fold(level.name()), levels.size()) != null) {
        throw new InputException(
            "Two levels are named '"
                + level.name()
                + "'. Give one of them another name with {name: ..., sql: ...}.");
      }
      levels.add(level);
    }
    DirectedAcyclicGraph<Integer, DefaultEdge> rollUps =
        new DirectedAcyclicGraph<>(DefaultEdge.class);
    IntStream.range(first, levels.size()).forEach(rollUps::addVertex);
    for (List<Level> hierarchy : dimension.hierarchies()) {
      for (int i = 1; i < hierarchy.size(); i++) {
        try {
          rollUps.addEdge(levels.indexOf(hierarchy.get(i - 1)), levels.indexOf(hierarchy.get(i)));
        } catch (IllegalArgumentException e) {
          throw new InputException(
              "In dimension '"
                  + dimension.name()
                  + "', level '"
                  + hierarchy.get(i).name()
                  + "' is coarser than itself. List each hierarchy from finest to coarsest, with"
                  + " each level once.",
              e);
        }
      }
    }
    Set<View> closed = new LinkedHashSet<>(List.of(View.TOTAL));
    for (int level = first; level < levels.size(); level++) {
      View closure =
          View.of(rollUps.getDescendants(level).stream().mapToInt(i -> i).toArray())
              .union(View.of(level));
      closures.add(closure);
      List.copyOf(closed).forEach(grouping -> closed.add(grouping.union(closure)));
      if (closed.size() > MOST_GROUPINGS) {
        throw new InputException(
            "The hierarchies of dimension '"
                + dimension.name()
                + "' combine in over "
                + Words.number(MOST_GROUPINGS)
                + " ways. Make some of them dimensions of their own.");
      }
    }
    dimensionLevels.add(View.of(IntStream.range(first, levels.size()).toArray()));
    groupings.add(closed.stream().sorted().toList());
  }

  /** Returns these levels less the named ones. */
  public Levels without(Collection<String> names) {
    view(names);
    Set<String> gone = names.stream().map(Words::fold).collect(Collectors.toSet());
    List<Dimension> left =
        dimensions.stream()
            .map(
                dimension ->
                    new Dimension(
                        dimension.name(),
                        dimension.hierarchies().stream()
                            .map(
                                hierarchy ->
                                    hierarchy.stream()
                                        .filter(level -> !gone.contains(Words.fold(level.name())))
                                        .toList())
                            .filter(hierarchy -> !hierarchy.isEmpty())
                            .toList()))
            .filter(dimension -> !dimension.hierarchies().isEmpty())
            .toList();
    if (left.isEmpty() && !names.isEmpty()) {
      throw new InputException("At least one level must stay in the cube.");
    }
    return new Levels(left);
  }

  public List<Dimension> dimensions() {
    return dimensions;
  }

  public int size() {
    return levels.size();
  }

  public Level get(int level) {
    return levels.get(level);
  }

  /** Returns the view of one level: the level and all that are coarser. */
  public View closure(int level) {
    return closures.get(level);
  }

  /** Returns the view that holds these levels and all that are coarser. */
  public View close(View some) {
    View view = some;
    for (int level : some.levels()) {
      view = view.union(closure(level));
    }
    return view;
  }

  /** Returns the view of all levels. */
  public View finest() {
    return View.of(IntStream.range(0, size()).toArray());
  }

  /** Returns the levels of each dimension. */
  public List<View> byDimension() {
    return List.copyOf(dimensionLevels);
  }

  /** Returns every view within one dimension, the total first. */
  public List<View> groupings(int dimension) {
    return groupings.get(dimension);
  }

  /** Returns the view's share of each dimension that it uses. */
  public List<View> parts(View view) {
    List<View> parts = new ArrayList<>();
    for (View dimension : dimensionLevels) {
      View part = view.intersect(dimension);
      if (!part.isTotal()) {
        parts.add(part);
      }
    }
    return parts;
  }

  /** Returns those of the view's levels that no other of its levels implies. */
  public View leading(View view) {
    View leading = view;
    for (int level : view.levels()) {
      leading = leading.minus(closure(level).minus(View.of(level)));
    }
    return leading;
  }

  public List<String> names(View view) {
    return Arrays.stream(view.levels()).mapToObj(i -> get(i).name()).toList();
  }

  /** Returns a view as people say it: "month, carrier", or "total". */
  public String label(View view) {
    return view.isTotal() ? "total" : String.join(", ", names(leading(view)));
  }

  /** Returns the view of the named levels. The name "total" adds nothing, unless a level has it. */
  public View view(Collection<String> names) {
    View view = View.TOTAL;
    for (String name : names) {
      Integer level = numbers.get(Words.fold(name));
      if (level != null) {
        view = view.union(closure(level));
      } else if (!name.isBlank() && !Words.fold(name).equals("total")) {
        throw new InputException(
            "The cube has no level '"
                + name.strip()
                + "'. "
                + Words.suggest(name, names(finest())));
      }
    }
    return view;
  }

  /** Returns the number of views in the whole lattice. */
  public BigInteger viewCount() {
    return groupings.stream()
        .map(list -> BigInteger.valueOf(list.size()))
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }
}
