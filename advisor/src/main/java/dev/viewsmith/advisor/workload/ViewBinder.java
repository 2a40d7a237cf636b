package dev.viewsmith.advisor.workload;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.Layout;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Finds each column of an earlier plan's views in today's star, by its meaning and its name. */
final class ViewBinder {
  private final ViewSet built;
  private final Star star;
  private final Translation translation;
  private final List<String> earlierColumns;
  private final List<String> columns;
  private final Map<Expr.Aggregate, String> failures;

  ViewBinder(ViewSet built, Star star, Probe probe) {
    this.built = built;
    this.star = star;
    translation = new Translation(built.star(), star);
    earlierColumns = ViewSet.levelColumns(built.star().cube().levels());
    columns = ViewSet.levelColumns(star.cube().levels());
    failures =
        probe.failures(
            star,
            built.views().stream()
                .flatMap(view -> view.stored().stream())
                .flatMap(column -> aggregate(column).stream())
                .distinct()
                .toList());
  }

  /** Says why the star could not have built a view just as it is, if it could not. */
  Optional<String> obstacle(ViewSet.Built view) {
    String schema = star.notes().viewSchema();
    if (built.schema() != null && schema != null && !schema.equals(built.schema())) {
      return Optional.of(
          "it is in the schema " + built.schema() + ", and views now go in " + schema);
    }
    return Stream.concat(
            Arrays.stream(view.levels().levels())
                .filter(level -> level(level).isEmpty())
                .mapToObj(
                    level ->
                        "the cube has no level " + earlierColumns.get(level) + " as it was built"),
            view.stored().stream().flatMap(column -> obstacle(column).stream()))
        .findFirst();
  }

  private Optional<String> obstacle(ViewSet.Stored column) {
    Optional<Expr.Aggregate> aggregate = aggregate(column);
    String name = Words.fold(column.name());
    if (aggregate.isEmpty() || failures.containsKey(aggregate.get())) {
      return Optional.of("its column " + column.name() + " can no longer be computed as it was");
    }
    boolean taken =
        columns.stream().map(Words::fold).anyMatch(name::equals)
            || star.measures().entrySet().stream()
                .anyMatch(
                    measure ->
                        Words.fold(measure.getKey()).equals(name)
                            && !measure.getValue().equals(aggregate.get()));
    return taken ? Optional.of(column.name() + " now means something else") : Optional.empty();
  }

  /** Returns a view that has no obstacle in the star's own numbers and expressions. */
  ViewSet.Built bind(ViewSet.Built view) {
    UnaryOperator<List<Integer>> levels =
        some -> some.stream().map(level -> level(level).orElseThrow()).toList();
    return new ViewSet.Built(
        view.name(),
        View.of(
            Arrays.stream(view.levels().levels())
                .map(level -> level(level).orElseThrow())
                .toArray()),
        view.rows(),
        view.stored().stream()
            .map(column -> new ViewSet.Stored(column.name(), aggregate(column).orElseThrow()))
            .toList(),
        view.parent(),
        new Layout(
            levels.apply(view.layout().order()),
            view.layout().indexes().stream().map(levels).toList()));
  }

  private Optional<Integer> level(int earlier) {
    int level = columns.indexOf(earlierColumns.get(earlier));
    return translation
        .of(built.star().levels().get(earlier))
        .filter(value -> level >= 0 && value.equals(star.levels().get(level)))
        .map(unused -> level);
  }

  private Optional<Expr.Aggregate> aggregate(ViewSet.Stored column) {
    return translation.of(column.aggregate()).map(Expr.Aggregate.class::cast);
  }
}
