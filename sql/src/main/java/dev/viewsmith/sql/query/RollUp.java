package dev.viewsmith.sql.query;

import dev.viewsmith.sql.Aggregates;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.TypeFamily;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Computes an aggregate from a view's rows, with the value and the type that the engine gives it on
 * the facts.
 */
record RollUp(Star star, Dialect dialect) {
  private static final Expr ZERO = Expr.literal("0");

  /**
   * Returns the aggregate of the facts.
   *
   * @param part gives the view's column, or expression, for each of the aggregate's parts
   */
  Expr of(Expr aggregate, UnaryOperator<Expr> part) {
    List<Expr> parts = Aggregates.parts(aggregate).stream().map(part).toList();
    return switch (aggregate.name()) {
      case "count" -> Expr.call("coalesce", sum(parts.get(0)), ZERO).cast("BIGINT");
      case "sum" -> typedSum(aggregate.arg(0), sum(parts.get(0)));
      case "avg" ->
          average(
              aggregate.arg(0), sum(parts.get(0)), Expr.call("nullif", sum(parts.get(1)), ZERO));
      default -> Expr.aggregate(aggregate.name(), parts.get(0));
    };
  }

  private static Expr sum(Expr column) {
    return Expr.aggregate("sum", column);
  }

  private Expr typedSum(Expr value, Expr sum) {
    if (dialect == Dialect.DUCKDB || value.contains(Expr.Kind.PARAMETER)) {
      return sum;
    }
    TypeFamily family = numberFamily(value);
    if (dialect == Dialect.POSTGRES) {
      return Types.sumsToBigint(star, value) ? sum.cast("BIGINT") : sum;
    }
    if (family == TypeFamily.INTEGER) {
      return divides(value) ? sum : sum.cast("BIGINT");
    }
    return widened(value, 10, 0).map(sum::cast).orElse(sum);
  }

  private Expr average(Expr value, Expr sum, Expr count) {
    TypeFamily family = numberFamily(value);
    if (dialect == Dialect.POSTGRES) {
      if (Types.of(star, value).filter(List.of("FLOAT", "REAL")::contains).isPresent()) {
        throw new Declined(
            "PostgreSQL sums "
                + value
                + " less precisely than it averages it; cast it to double precision");
      }
      return (Types.sumsToBigint(star, value) ? sum.cast("NUMERIC") : sum).op("/", count);
    }
    if (dialect == Dialect.SPARK && family == TypeFamily.DECIMAL) {
      String type =
          widened(value, 4, 4)
              .orElseThrow(
                  () ->
                      new Declined(
                          "viewsmith cannot tell how Spark rounds the average of "
                              + value
                              + "; cast it to a decimal or a double"));
      return sum.cast(widened(value, 10, 0).orElseThrow()).op("/", count.cast("BIGINT")).cast(type);
    }
    return sum.cast("DOUBLE").op("/", count);
  }

  private TypeFamily numberFamily(Expr value) {
    TypeFamily family = Types.family(star, value);
    if (!family.isNumber()) {
      throw new Declined("viewsmith cannot tell the type of " + value + "; cast it to a number");
    }
    return family;
  }

  /** Spark divides integers as doubles. */
  static boolean divides(Expr value) {
    return value.is(Expr.Kind.BINARY, "/")
        || (value.kind() != Expr.Kind.CAST && value.args().stream().anyMatch(RollUp::divides));
  }

  /** Returns a decimal's type with more digits, as Spark's aggregates give it. */
  private Optional<String> widened(Expr value, int digits, int places) {
    return Types.of(star, value)
        .map(Pattern.compile("\\w+\\((\\d+),(\\d+)\\)")::matcher)
        .filter(Matcher::matches)
        .map(
            type ->
                "DECIMAL("
                    + Math.min(38, Integer.parseInt(type.group(1)) + digits)
                    + ","
                    + Math.min(38, Integer.parseInt(type.group(2)) + places)
                    + ")");
  }
}
