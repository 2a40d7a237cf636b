package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Gives one form to expressions that mean the same, once their operands are bound. */
record NormalForms(Dialect dialect, Typing typing) {
  boolean isAggregate(Expr expr) {
    return expr instanceof Expr.Aggregate
        || (expr instanceof Expr.Call call
            && typing
                    .functions()
                    .resolve(call.name(), Collections.nCopies(call.args().size(), SqlTypes.UNKNOWN))
                    .kind()
                == Functions.Kind.AGGREGATE);
  }

  Expr of(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return isAggregate(call)
          ? aggregate(new Expr.Aggregate(call.name(), false, call.args(), null))
          : call(call);
    }
    if (expr instanceof Expr.Aggregate aggregate) {
      return aggregate(aggregate);
    }
    return expr.is(Operator.BETWEEN) && splits(expr)
        ? expr.arg(0)
            .op(Operator.AT_LEAST, expr.arg(1))
            .op(Operator.AND, expr.arg(0).op(Operator.AT_MOST, expr.arg(2)))
        : expr;
  }

  private static Expr call(Expr.Call call) {
    if (call.isCall("timezone") && call.args().size() == 2) {
      return call.arg(1).op(Operator.AT_TIME_ZONE, call.arg(0));
    }
    if (call.isCall("date_trunc") && call.args().size() > 1 && call.arg(0).text().isPresent()) {
      List<Expr> args = new ArrayList<>(call.args());
      args.set(0, Exprs.text(call.arg(0).text().orElseThrow().toLowerCase(Locale.ROOT)));
      return new Expr.Call(call.name(), args);
    }
    return call;
  }

  /** These aggregates skip NULL, so a filter is the same as a CASE. */
  private static Expr aggregate(Expr.Aggregate call) {
    Expr.Aggregate bare = new Expr.Aggregate(call.name(), call.distinct(), call.values(), null);
    Expr value = AggregateFunctions.value(call);
    if (AggregateFunctions.of(bare).isEmpty()) {
      return call;
    }
    if (call.filter() != null) {
      return Exprs.aggregate(call.name(), Exprs.when(call.filter(), value));
    }
    return call.name().equals("count") && value.number().isPresent()
        ? Exprs.COUNT_ROWS
        : Exprs.aggregate(call.name(), value);
  }

  /**
   * Returns whether a BETWEEN is sure to be two comparisons, and its value may be written twice.
   * One inside another would double at each step.
   */
  private boolean splits(Expr between) {
    if (between
        .arg(0)
        .any(
            part ->
                part instanceof Expr.Parameter
                    || part instanceof Expr.Subquery
                    || part.is(Operator.AND))) {
      return false;
    }
    if (!dialect.has(Dialect.Habit.BETWEEN_UNIFIES)) {
      return true;
    }
    SqlType value = typing.typeOf(between.arg(0));
    List<SqlType> bounds = List.of(typing.typeOf(between.arg(1)), typing.typeOf(between.arg(2)));
    return (bounds.get(0).equals(bounds.get(1)) && !bounds.contains(SqlTypes.UNKNOWN))
        || bounds.stream()
            .allMatch(bound -> bound.is(TypeFamily.INTEGER) || bound.is(TypeFamily.DECIMAL))
        || (value.equals(SqlTypes.TIMESTAMP)
            && List.of(SqlTypes.UNTYPED, SqlTypes.DATE, SqlTypes.TIMESTAMP).containsAll(bounds))
        || (value.equals(SqlTypes.INSTANT) && !bounds.contains(SqlTypes.UNKNOWN))
        || (value.equals(SqlTypes.DATE)
            && List.of(SqlTypes.UNTYPED, SqlTypes.DATE).containsAll(bounds));
  }
}
