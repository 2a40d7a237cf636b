package dev.viewsmith.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a view must store so that an aggregate can be computed from it at any coarser grain. */
public final class Aggregates {
  private Aggregates() {}

  /** Returns whether the aggregate can be put together from the aggregates of parts of its rows. */
  public static boolean rollsUp(Expr aggregate) {
    return CallReader.STORABLE.contains(aggregate.name())
        && (!aggregate.isDistinct() || List.of("min", "max").contains(aggregate.name()));
  }

  /** Returns the sums, counts, minima and maxima that an aggregate which rolls up is made from. */
  public static List<Expr> parts(Expr aggregate) {
    if (aggregate.name().equals("avg")) {
      return List.of(
          Expr.aggregate("sum", aggregate.arg(0)), Expr.aggregate("count", aggregate.arg(0)));
    }
    return List.of(Expr.aggregate(aggregate.name(), aggregate.args().toArray(Expr[]::new)));
  }

  /** Returns what every view stores for a cube's measures, the row count first. */
  public static List<Expr> stored(Star star) {
    Stream<Expr> parts =
        star.measures().values().stream()
            .flatMap(measure -> measure.find(Expr.Kind.AGGREGATE).stream())
            .filter(Aggregates::rollsUp)
            .flatMap(aggregate -> parts(aggregate).stream());
    return Stream.concat(Stream.of(Expr.COUNT_ROWS), parts).distinct().toList();
  }

  /** Returns a warning for each measure that views cannot store. */
  public static List<String> warnings(Star star) {
    List<String> warnings = new ArrayList<>();
    star.measures()
        .forEach(
            (name, measure) ->
                measure.find(Expr.Kind.AGGREGATE).stream()
                    .filter(aggregate -> !rollsUp(aggregate))
                    .findFirst()
                    .ifPresent(
                        aggregate ->
                            warnings.add(
                                "Views do not store the measure '"
                                    + name
                                    + "', because "
                                    + aggregate
                                    + " cannot be added up from finer groups."
                                    + (aggregate.isDistinct()
                                        ? " A view that has "
                                            + aggregate.arg(0)
                                            + " as a level can answer it."
                                        : ""))));
    return warnings;
  }
}
