package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a cube's own measures and levels ask of its views, whatever the workload is. */
public final class Measures {
  private Measures() {}

  /** Returns whether views can store all that a measure needs. */
  public static boolean isStored(Star star, Expr measure) {
    return fault(star, measure).isEmpty();
  }

  /** Returns what every view stores for the measures, the row count first. */
  public static List<Expr.Aggregate> stored(Star star) {
    Stream<Expr.Aggregate> parts =
        Exprs.find(star.measures().values(), Expr.Aggregate.class).stream()
            .flatMap(aggregate -> parts(star, aggregate).stream());
    return Stream.concat(Stream.of(Exprs.COUNT_ROWS), parts).distinct().toList();
  }

  private static List<Expr.Aggregate> parts(Star star, Expr.Aggregate aggregate) {
    try {
      return AggregateFunctions.of(aggregate)
          .map(function -> function.parts(AggregateFunctions.value(aggregate), star.typing()))
          .orElse(List.of());
    } catch (Declined e) {
      return List.of();
    }
  }

  private static Optional<String> fault(Star star, Expr measure) {
    List<Expr.Aggregate> aggregates = measure.find(Expr.Aggregate.class);
    return aggregates.isEmpty()
        ? Optional.of("viewsmith does not know its aggregate.")
        : aggregates.stream()
            .filter(aggregate -> parts(star, aggregate).isEmpty())
            .findFirst()
            .map(
                aggregate ->
                    SqlWriter.describe(aggregate)
                        + " cannot be added up from finer groups."
                        + (aggregate.distinct()
                            ? " A view that has "
                                + SqlWriter.describe(aggregate.arg(0))
                                + " as a level can answer it."
                            : ""));
  }

  /** Returns a warning for each measure, level and table that views cannot stand for. */
  public static List<String> warnings(Star star) {
    List<String> warnings = new ArrayList<>();
    star.measures()
        .forEach(
            (name, measure) ->
                fault(star, measure)
                    .ifPresent(
                        why ->
                            warnings.add(
                                "Views do not store the measure '" + name + "', because " + why)));
    for (int level = 0; level < star.levels().size(); level++) {
      if (!star.isFixed(level)) {
        warnings.add(
            "No query is answered from the level '"
                + star.cube().levels().get(level).name()
                + "'. Its values may depend on the session's time zone or settings, on the clock,"
                + " or on a function that viewsmith does not know. Make it a function of the row"
                + " alone, as with AT TIME ZONE 'UTC'.");
      }
    }
    star.tables()
        .forEach(
            table ->
                table
                    .restriction()
                    .ifPresent(
                        why ->
                            warnings.add(
                                "No query is answered from views, because "
                                    + table.name()
                                    + " "
                                    + why
                                    + ". A view would show every role the same rows.")));
    return warnings;
  }
}
