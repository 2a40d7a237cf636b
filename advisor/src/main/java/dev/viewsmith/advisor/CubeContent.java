package dev.viewsmith.advisor;

import dev.viewsmith.advisor.cost.EngineFootprint;
import dev.viewsmith.advisor.cost.Footprint;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.Storage;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.ExistingView;
import dev.viewsmith.advisor.planning.SizedCube;
import dev.viewsmith.advisor.workload.StoredAggregates;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One cube's own part of a plan, in the records of the public API. */
record CubeContent(
    long factRows,
    EstimatorUsed estimator,
    List<Plan.Aggregate> aggregates,
    List<String> lossyJoins,
    List<List<String>> excluded,
    List<Plan.Query> workload,
    List<ViewSize> candidates,
    @Nullable Storage storage,
    List<Existing> existing) {
  /** A view of an earlier plan that could stay, with the columns that it was built with. */
  record Existing(
      String name,
      List<String> levels,
      List<String> aggregates,
      List<String> order,
      List<List<String>> indexes,
      @Nullable String parent) {
    static Existing of(ExistingView view, Levels levels) {
      Function<List<Integer>, List<String>> names =
          some -> some.stream().map(level -> levels.get(level).name()).toList();
      return new Existing(
          view.name(),
          levels.names(view.levels()),
          view.aggregates(),
          names.apply(view.layout().order()),
          view.layout().indexes().stream().map(names).toList(),
          view.parent());
    }

    ExistingView bind(Levels all) {
      Function<List<String>, List<Integer>> numbers =
          names ->
              names.stream()
                  .map(level -> all.leading(all.view(List.of(level))).levels()[0])
                  .toList();
      return new ExistingView(
          name,
          View.of(numbers.apply(levels).stream().mapToInt(level -> level).toArray()),
          aggregates,
          new Layout(numbers.apply(order), indexes.stream().map(numbers).toList()),
          parent);
    }
  }

  CubeContent {
    // A plan need not list them.
    existing = existing == null ? List.of() : existing;
  }

  static CubeContent of(Design design, int position, EstimatorUsed estimator) {
    SizedCube cube = design.space().cubes().get(position);
    Levels levels = cube.levels();
    return new CubeContent(
        cube.factRows(),
        estimator,
        cube.aggregates().stream()
            .map(
                column ->
                    new Plan.Aggregate(
                        column.name(),
                        column.sql(),
                        column.storedFrom().stream().map(levels::names).toList()))
            .toList(),
        List.copyOf(cube.lossy()),
        design.limits().excluded().stream()
            .filter(view -> view.cube() == position)
            .map(view -> levels.names(view.view()))
            .toList(),
        design.space().workload().queriesOn(position).stream()
            .map(
                query ->
                    new Plan.Query(
                        levels.names(query.options().get(0)),
                        query.weight(),
                        query.options().stream().skip(1).map(levels::names).toList(),
                        query.existing()))
            .toList(),
        ViewSize.all(levels, cube.sizes(), cube.footprint()),
        cube.footprint().storage().orElse(null),
        cube.existing().stream().map(view -> Existing.of(view, levels)).toList());
  }

  /** Returns the cube that this describes, and refuses aggregates that its star cannot store. */
  SizedCube bind(Star star) {
    Levels levels = star.cube().levels();
    Map<View, Size> sizes = new LinkedHashMap<>();

    for (ViewSize candidate : candidates) {
      View view = levels.view(candidate.levels());
      sizes.put(
          view, new Size(candidate.rows(), candidate.low(), candidate.high(), candidate.basis()));
    }
    aggregates.forEach(each -> StoredAggregates.aggregate(star, each.sql()));
    return new SizedCube(
        star,
        new TreeSet<>(lossyJoins),
        aggregates.stream()
            .map(
                each ->
                    new StoredAggregates.Column(
                        each.name(),
                        each.sql(),
                        each.storedFrom().stream().map(levels::view).toList()))
            .toList(),
        factRows,
        sizes,
        footprint(levels),
        existing.stream().map(view -> view.bind(levels)).toList());
  }

  /** In a plan without {@code storage}, a view's bytes are its rows times their width. */
  private Footprint footprint(Levels levels) {
    if (storage == null) {
      Map<View, Long> widths = new HashMap<>();
      candidates.forEach(
          each -> widths.put(levels.view(each.levels()), each.bytes() / Math.max(1, each.rows())));
      long widest = widths.values().stream().mapToLong(bytes -> bytes).max().orElse(1);
      return Footprint.ofWidths(view -> widths.getOrDefault(view, widest));
    }
    if (storage.levels().size() != levels.size()
        || storage.aggregates().size() != aggregates.size()) {
      throw new InputException(
          "The plan is damaged: its 'storage' does not match its cube. Run advise again.");
    }
    return new EngineFootprint(
        storage,
        factRows,
        aggregates.stream()
            .map(each -> each.storedFrom().stream().map(levels::view).toList())
            .toList());
  }

  /** Returns the workload as queries on the cube at a position. */
  List<Query> queries(int position, Levels levels) {
    return workload.stream()
        .map(
            query ->
                new Query(
                    position,
                    Stream.concat(Stream.of(query.levels()), query.alternatives().stream())
                        .map(levels::view)
                        .toList(),
                    query.weight(),
                    null,
                    query.existing()))
        .toList();
  }
}
