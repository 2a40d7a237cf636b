package dev.viewsmith.sql.function;

import static dev.viewsmith.sql.function.AggregateFunctions.nullIfZero;
import static dev.viewsmith.sql.function.AggregateFunctions.sum;
import static dev.viewsmith.sql.ir.Operator.ADD;
import static dev.viewsmith.sql.ir.Operator.DIVIDE;
import static dev.viewsmith.sql.ir.Operator.MULTIPLY;
import static dev.viewsmith.sql.ir.Operator.SUBTRACT;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * Variances and standard deviations. Where the engine computes them in exact decimals, views store
 * the sum of squares. In doubles that sum would cancel, so views store each row's count n, sum s
 * and variance, and these are merged by the formula of Chan, Golub and LeVeque: the squared
 * deviations within the rows, plus {@code sum(n * (s/n - mean)^2)} between them.
 *
 * <p>That last sum holds the overall mean, which would take a second pass. Over k rows it equals
 * {@code k * (covar_pop(s, s/n) - mean * covar_pop(n, s/n))}, and engines compute covariances about
 * their running means. So it loses about as many digits as the rounding of s/n does, and not twice
 * as many.
 */
enum Variance implements AggregateFunction {
  VAR_POP(false, false),
  VAR_SAMP(true, false),
  STDDEV_POP(false, true),
  STDDEV_SAMP(true, true);

  private final boolean ofSample;
  private final boolean root;

  Variance(boolean ofSample, boolean root) {
    this.ofSample = ofSample;
    this.root = root;
  }

  @Override
  public List<String> names() {
    String name = name().toLowerCase(Locale.ROOT);
    return ofSample ? List.of(name, root ? "stddev" : "variance") : List.of(name);
  }

  @Override
  public List<Expr.Aggregate> parts(Expr value, Sums sums) {
    if (sums.hasExactVariance(value)) {
      return List.of(
          Count.of(value), Sum.of(value), Sum.of(value.cast(SqlTypes.NUMERIC).op(MULTIPLY, value)));
    }
    Expr number = sums.typeOf(value).equals(SqlTypes.DOUBLE) ? value : value.cast(SqlTypes.DOUBLE);
    return List.of(Count.of(number), Sum.of(number), Exprs.aggregate("var_pop", number));
  }

  @Override
  public Expr merge(Expr value, Function<Expr.Aggregate, Expr> part, Sums sums) {
    List<Expr> parts = parts(value, sums).stream().map(part).toList();
    Expr count = sum(parts.get(0));
    Expr degrees = ofSample ? count.op(SUBTRACT, Exprs.ONE) : count;
    Expr variance =
        sums.hasExactVariance(value)
            ? count
                .op(MULTIPLY, sum(parts.get(2)))
                .op(SUBTRACT, sum(parts.get(1)).op(MULTIPLY, sum(parts.get(1))))
                .op(DIVIDE, nullIfZero(count.op(MULTIPLY, degrees)))
            : squaredDeviations(parts.get(0), parts.get(1), parts.get(2))
                .op(DIVIDE, nullIfZero(degrees));
    return root ? Exprs.call("sqrt", variance) : variance;
  }

  private static Expr squaredDeviations(Expr count, Expr total, Expr variance) {
    Expr rowMean = total.op(DIVIDE, nullIfZero(count));
    Expr mean = sum(total).op(DIVIDE, nullIfZero(sum(count)));
    Expr between =
        Exprs.aggregate("count", total)
            .op(
                MULTIPLY,
                Exprs.aggregate("covar_pop", total, rowMean)
                    .op(SUBTRACT, mean.op(MULTIPLY, Exprs.aggregate("covar_pop", count, rowMean))));
    return sum(count.op(MULTIPLY, variance)).op(ADD, Exprs.call("greatest", between, Exprs.ZERO));
  }

  @Override
  public Expr ofEqualFacts(Expr value, Expr translated, Expr count, Sums sums) {
    return translated.op(SUBTRACT, translated);
  }
}
