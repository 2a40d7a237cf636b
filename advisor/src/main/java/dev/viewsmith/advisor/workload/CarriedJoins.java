package dev.viewsmith.advisor.workload;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives a cube that was drawn from a new log the joins that existing views were built with. */
final class CarriedJoins {
  private CarriedJoins() {}

  static Cube into(Star star, ViewSet built) {
    Star earlier = built.star();
    Cube cube = star.cube();
    Map<String, String> relations = new HashMap<>(new Translation(earlier, star).relations());
    Names names =
        new Names(
            Stream.concat(Stream.of(star.fact().name()), cube.joins().stream().map(Join::name))
                .toList());
    List<Join> joins = new ArrayList<>(cube.joins());
    for (Link link : earlier.linksFor(values(built))) {
      if (!relations.containsKey(link.name())) {
        relations.put(link.name(), names.numbered(link.name()));
        joins.add(join(earlier, link, star, relations));
      }
    }
    Set<String> joined =
        joins.stream().map(join -> join.table().location()).collect(Collectors.toSet());
    return joins.size() == cube.joins().size()
        ? cube
        : new Cube(
            cube.name(),
            cube.folder(),
            cube.source(),
            cube.driver(),
            cube.workloads(),
            cube.fact(),
            joins,
            cube.levels(),
            cube.measures(),
            cube.others().stream().filter(table -> !joined.contains(table.location())).toList());
  }

  private static List<Expr> values(ViewSet built) {
    List<Expr> values = new ArrayList<>();
    for (ViewSet.Built view : built.views()) {
      Arrays.stream(view.levels().levels())
          .mapToObj(built.star().levels()::get)
          .forEach(values::add);
      view.stored().forEach(column -> values.add(column.aggregate()));
    }
    return values;
  }

  private static Join join(Star earlier, Link link, Star star, Map<String, String> relations) {
    Join old =
        earlier.cube().joins().stream()
            .filter(join -> join.name().equals(link.name()))
            .findFirst()
            .orElseThrow();
    Map<String, String> keys = new LinkedHashMap<>();
    old.keys()
        .forEach(
            (own, theirs) ->
                keys.put(
                    Translation.reference(
                        star, (Expr.Column) Translation.renamed(earlier.reference(own), relations)),
                    theirs));
    String location =
        star.described().stream()
            .filter(table -> Translation.isSame(earlier, link.table(), star, table))
            .map(Table::location)
            .findFirst()
            .orElseGet(() -> Translation.location(earlier, link.table(), star));
    return new Join(
        requireNonNull(relations.get(link.name())),
        star.cube().tables().stream()
            .filter(table -> table.location().equals(location))
            .findFirst()
            .orElseGet(
                () ->
                    earlier.cube().source() == null
                        ? old.table().at(location)
                        : TableRef.of(location)),
        keys,
        link.conditions().isEmpty()
            ? null
            : new StarSql(star)
                .write(Translation.renamed(Exprs.op(Operator.AND, link.conditions()), relations)));
  }
}
