package dev.viewsmith.sources.draw;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.type.TypeFamily;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the integers that count from 1970, by the limits that a SELECT puts on them. Dashboards
 * write {@code ts BETWEEN 1705700000 AND 1706304800} and never name it a time. A wrong guess costs
 * only a level, since any integer's range can be cut at multiples of a day.
 */
final class Epochs {
  /** The first seconds of 1990 and of 2100. */
  private static final double EARLIEST = 631_152_000;

  private static final double LATEST = 4_102_444_800.0;
  private static final int MILLIS = 1000;

  private Epochs() {}

  /** Returns each such column of a SELECT, with the time that it stands for. */
  static Map<Expr, Expr> limitedIn(StarBlock block) {
    Map<Expr, Expr> times = new LinkedHashMap<>();
    for (Expr condition : block.select().where()) {
      if (condition instanceof Expr.Operation test && test.operator().isInequality()) {
        for (int side = 0; side < 2; side++) {
          Expr limit = test.arg(1 - side);
          if (test.arg(side) instanceof Expr.Column column
              && StarBlock.isOfStar(column)
              && column.type().is(TypeFamily.INTEGER)
              && !limit.contains(Expr.Column.class)) {
            seconds(column, limit)
                .ifPresent(
                    seconds -> times.putIfAbsent(column, Exprs.call("to_timestamp", seconds)));
          }
        }
      }
    }
    return times;
  }

  private static Optional<Expr> seconds(Expr column, Expr limit) {
    double value = limit.number().map(BigDecimal::doubleValue).orElse(0.0);
    if (isRecent(value / MILLIS)) {
      return Optional.of(column.op(Operator.DIVIDE, Exprs.number(MILLIS)));
    }
    boolean computed =
        limit.any(
                part ->
                    part.isCall("epoch")
                        || (part instanceof Expr.Extract extract
                            && extract.field().equals("epoch")))
            && !limit.any(
                part -> part.is(Operator.MULTIPLY) && part.args().contains(Exprs.number(MILLIS)));
    return computed || isRecent(value) ? Optional.of(column) : Optional.empty();
  }

  private static boolean isRecent(double seconds) {
    return seconds >= EARLIEST && seconds < LATEST;
  }
}
