package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Footprint;
import dev.viewsmith.advisor.sizing.CubeStatistics;
import dev.viewsmith.advisor.workload.StoredAggregates;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A cube with the sizes of its candidate views. It holds on to no data.
 *
 * @param lossy the joins in which some fact rows find no match
 * @param existing its views that are built already and could stay
 */
public record SizedCube(
    Star star,
    Set<String> lossy,
    List<StoredAggregates.Column> aggregates,
    long factRows,
    Map<View, Size> sizes,
    Footprint footprint,
    List<ExistingView> existing) {
  /** Describes a cube of which no view is sized yet. */
  static SizedCube of(CubeStatistics cube) {
    return new SizedCube(
        cube.star(),
        cube.workload().lossy(),
        cube.storage().describe(cube.star()),
        cube.factRows(),
        Map.of(),
        cube.footprint(),
        cube.workload().existing().stream().map(ExistingView::of).toList());
  }

  public Levels levels() {
    return star.cube().levels();
  }

  int aggregatesOf(View view) {
    return (int)
        aggregates.stream()
            .filter(column -> column.storedFrom().stream().anyMatch(view::answers))
            .count();
  }

  SizedCube withSizes(Map<View, Size> known) {
    return new SizedCube(star, lossy, aggregates, factRows, known, footprint, existing);
  }

  /** Returns the cube in which every view stores one of its aggregates. */
  SizedCube storingEverywhere(StoredAggregates.Column aggregate) {
    List<StoredAggregates.Column> changed =
        aggregates.stream()
            .map(
                each ->
                    each.equals(aggregate)
                        ? new StoredAggregates.Column(each.name(), each.sql(), List.of(View.TOTAL))
                        : each)
            .toList();
    return new SizedCube(
        star,
        lossy,
        changed,
        factRows,
        sizes,
        footprint.storing(changed.stream().map(StoredAggregates.Column::storedFrom).toList()),
        existing);
  }

  SizedCube withFootprint(Footprint other) {
    return new SizedCube(star, lossy, aggregates, factRows, sizes, other, existing);
  }

  /** Returns the cube for a plan of its own, in which the other cubes' tables can still be read. */
  SizedCube apartFrom(List<Cube> all) {
    Cube cube = star.cube();
    Map<String, TableRef> others = new LinkedHashMap<>();
    all.forEach(
        each -> each.tables().forEach(table -> others.putIfAbsent(table.location(), table)));
    star.tables().forEach(table -> others.remove(table.location()));
    return new SizedCube(
        star.withCube(
            new Cube(
                cube.name(),
                cube.folder(),
                cube.source(),
                cube.driver(),
                cube.workloads(),
                cube.fact(),
                cube.joins(),
                cube.levels(),
                cube.measures(),
                List.copyOf(others.values()))),
        lossy,
        aggregates,
        factRows,
        sizes,
        footprint,
        existing);
  }
}
