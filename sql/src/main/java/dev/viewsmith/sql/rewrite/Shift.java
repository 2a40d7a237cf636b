package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A time moved by a whole number of some period, as in {@code paid_at + INTERVAL '9 months'}.
 *
 * @param operand which operand is the time
 * @param step a grain whose edges it moves onto edges of that grain
 */
record Shift(int operand, Grain step) {
  private static final Pattern AMOUNT = Pattern.compile("[+-]?\\d+ ?([a-z]+?)s?");

  static Optional<Shift> of(Expr expr, Typing typing) {
    if (!expr.is(Operator.ADD) && !expr.is(Operator.SUBTRACT)) {
      return Optional.empty();
    }
    return IntStream.range(0, expr.is(Operator.ADD) ? 2 : 1)
        .boxed()
        .flatMap(
            operand -> {
              Expr amount = expr.arg(1 - operand);
              boolean days =
                  amount.number().isPresent()
                      && typing.typeOf(amount).is(TypeFamily.INTEGER)
                      && typing.typeOf(expr.arg(operand)).equals(SqlTypes.DATE);
              return (days ? Optional.of(Grain.DAY) : step(amount))
                  .map(step -> new Shift(operand, step)).stream();
            })
        .findFirst();
  }

  /** Returns the grain of which an interval is a whole number. */
  static Optional<Grain> step(Expr interval) {
    if (interval.is(Operator.MULTIPLY)
        && interval.arg(0).number().filter(factor -> factor.scale() == 0).isPresent()) {
      return step(interval.arg(1));
    }
    boolean written =
        interval instanceof Expr.Interval
            || (interval instanceof Expr.Cast cast && cast.type().equals(SqlTypes.INTERVAL));
    if (!written || !(interval.arg(0) instanceof Expr.Literal amount)) {
      return Optional.empty();
    }
    Matcher parts =
        AMOUNT.matcher(
            amount.value()
                + (interval instanceof Expr.Interval each && !each.unit().isEmpty()
                    ? " " + each.unit()
                    : ""));
    return parts.matches() ? Fields.unit(Exprs.text(parts.group(1))) : Optional.empty();
  }
}
