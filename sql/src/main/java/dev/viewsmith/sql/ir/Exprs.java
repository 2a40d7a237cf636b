package dev.viewsmith.sql.ir;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Makes expressions. */
public final class Exprs {
  public static final Expr NULL = new Expr.Literal(Expr.Literal.Kind.NULL, "null");
  public static final Expr TRUE = new Expr.Literal(Expr.Literal.Kind.BOOLEAN, "true");
  public static final Expr FALSE = new Expr.Literal(Expr.Literal.Kind.BOOLEAN, "false");
  public static final Expr ZERO = number(0);
  public static final Expr ONE = number(1);
  public static final Expr.Aggregate COUNT_ROWS = aggregate("count");

  private Exprs() {}

  public static Expr number(long value) {
    return value < 0
        ? op(Operator.NEGATE, number(-value))
        : new Expr.Literal(Expr.Literal.Kind.NUMBER, Long.toString(value));
  }

  public static Expr text(String value) {
    return new Expr.Literal(Expr.Literal.Kind.TEXT, value);
  }

  public static Expr call(String function, Expr... args) {
    return new Expr.Call(function, List.of(args));
  }

  public static Expr.Aggregate aggregate(String function, Expr... values) {
    return new Expr.Aggregate(function, false, List.of(values), null);
  }

  public static Expr op(Operator operator, Expr... args) {
    return op(operator, List.of(args));
  }

  /** Returns an operation. AND and OR are flattened, and of one operand are that operand. */
  public static Expr op(Operator operator, List<Expr> args) {
    if (operator != Operator.AND && operator != Operator.OR) {
      return new Expr.Operation(operator, args);
    }
    return args.size() == 1
        ? args.get(0)
        : new Expr.Operation(
            operator,
            args.stream()
                .flatMap(arg -> arg.is(operator) ? arg.args().stream() : Stream.of(arg))
                .toList());
  }

  /** Returns a value where a condition holds, and NULL elsewhere. */
  public static Expr when(Expr condition, Expr value) {
    return new Expr.Case(null, List.of(condition), List.of(value), null);
  }

  public static List<Expr> map(List<? extends Expr> exprs, UnaryOperator<Expr> replace) {
    List<Expr> replaced = new ArrayList<>(exprs.size());
    for (Expr expr : exprs) {
      replaced.add(replace.apply(expr));
    }
    return List.copyOf(replaced);
  }

  /** Returns the outermost parts of one kind in some expressions, each once. */
  public static <T extends Expr> List<T> find(Collection<? extends Expr> exprs, Class<T> kind) {
    Set<T> found = new LinkedHashSet<>();
    exprs.forEach(expr -> collect(expr, kind, found));
    return List.copyOf(found);
  }

  private static <T extends Expr> void collect(Expr expr, Class<T> kind, Set<T> found) {
    if (kind.isInstance(expr)) {
      found.add(kind.cast(expr));
    } else {
      expr.args().forEach(arg -> collect(arg, kind, found));
    }
  }
}
