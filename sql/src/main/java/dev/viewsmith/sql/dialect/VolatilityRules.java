package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.dialect.TypeRules.Typed;
import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tells what an expression depends on besides its columns. Whatever is done to an instant is taken
 * to need the session's time zone, unless a rule knows better. Each engine's rules extend these.
 */
class VolatilityRules {
  private final TypeRules types;
  private final FunctionList functions;

  VolatilityRules(TypeRules types, FunctionList functions) {
    this.types = types;
    this.functions = functions;
  }

  /**
   * Returns whether a built-in function is known to need no session, whatever the list says of it.
   */
  boolean isFixedCall(String name, List<Typed> args) {
    return switch (name) {
      case "timezone" -> args.size() == 2 && isFixedShift(args.get(1), args.get(0));
      case "date_part", "datepart" ->
          args.size() == 2
              && args.get(0)
                  .expr()
                  .text()
                  .filter(field -> isFixedField(BaseDialect.lowerAscii(field), args.get(1)))
                  .isPresent();
      case "to_timestamp" -> args.size() == 1 && args.get(0).type().family().isNumber();
      case "typeof" -> true;
      default -> false;
    };
  }

  /** Returns whether a cast needs no session, where neither side is an instant or a literal. */
  boolean isFixedCast(Typed value, SqlType to) {
    return true;
  }

  boolean isFixedField(String field, Typed value) {
    return value.type().is(TypeFamily.INSTANT)
        ? field.equals("epoch")
        : !isZoned(value) && !value.type().equals(SqlTypes.UNTYPED);
  }

  boolean isFixedArithmetic(Expr expr, List<Typed> args) {
    boolean times =
        args.stream().anyMatch(arg -> arg.type().family().isTime() || Types.isInterval(arg.type()));
    return args.stream()
        .allMatch(
            arg ->
                !isZoned(arg)
                    && arg.expr()
                        .text()
                        .map(
                            text ->
                                Literals.isFixed(text, SqlTypes.UNKNOWN)
                                    && (!times || Literals.isFixed(text, SqlTypes.INTERVAL)))
                        .orElse(true));
  }

  /**
   * Returns whether a built-in function needs a session, although the list says that it does not.
   */
  boolean needsSession(String name, List<Typed> args) {
    return false;
  }

  final SqlType typeOf(Expr expr) {
    return types.typeOf(expr);
  }

  final Volatility of(Expr expr) {
    Volatility worst = own(expr);
    for (Expr arg : expr.args()) {
      worst = worst.max(of(arg));
    }
    return worst;
  }

  private static Volatility fixedIf(boolean fixed) {
    return fixed ? Volatility.IMMUTABLE : Volatility.STABLE;
  }

  /** Returns what a node adds to the volatility of its operands. */
  private Volatility own(Expr expr) {
    if (expr instanceof Expr.Operation operation) {
      return fixedIf(isFixed(operation));
    } else if (expr instanceof Expr.Call call) {
      return call(call.name(), types.operands(call.args()));
    } else if (expr instanceof Expr.Cast cast) {
      return fixedIf(converts(types.operand(cast.value()), cast.type()));
    } else if (expr instanceof Expr.Extract extract) {
      return fixedIf(isFixedField(extract.field(), types.operand(extract.value())));
    } else if (expr instanceof Expr.Case choice) {
      Expr subject = choice.subject();
      return fixedIf(
          meet(choice.outcomes())
              && (subject == null
                  || choice.tests().stream().allMatch(test -> meet(List.of(subject, test)))));
    } else if (expr instanceof Expr.Quantified test) {
      return fixedIf(isFixed(test));
    } else if (expr instanceof Expr.Interval interval) {
      return fixedIf(
          interval
              .amount()
              .text()
              .map(text -> Literals.isFixed(text, SqlTypes.INTERVAL))
              .orElse(true));
    } else if (expr instanceof Expr.Unread || expr instanceof Expr.Name) {
      return Volatility.VOLATILE;
    }
    return fixedIf(
        !(expr instanceof Expr.Session
            || expr instanceof Expr.Parameter
            || expr instanceof Expr.Outer
            || expr instanceof Expr.Subquery));
  }

  private boolean isFixed(Expr.Operation expr) {
    Operator operator = expr.operator();
    if (operator.group() == Operator.Group.LOGIC
        || operator == Operator.IS_NULL
        || operator == Operator.IS_NOT_NULL
        || operator == Operator.ROW) {
      return true;
    }
    if (operator.group() == Operator.Group.COMPARISON || operator == Operator.ARRAY) {
      return meet(expr.args());
    }
    List<Typed> args = types.operands(expr.args());
    return switch (operator) {
      case AT_TIME_ZONE -> isFixedShift(args.get(0), args.get(1));
      case CONCAT -> args.stream().allMatch(arg -> converts(arg, SqlTypes.TEXT));
      case CONTAINS, CONTAINED, OVERLAPS ->
          args.stream().noneMatch(this::isZoned) && meet(expr.args());
      default ->
          operator.group() == Operator.Group.ARITHMETIC
              ? isFixedArithmetic(expr, args)
              : args.stream().noneMatch(this::isZoned);
    };
  }

  private boolean isFixed(Expr.Quantified test) {
    Typed value = types.operand(test.value());
    if (test.set().text().isPresent()) {
      return !isZoned(value)
          && Literals.isFixed(test.set().text().get(), new SqlType.Array(value.type()));
    }
    Typed set = types.operand(test.set());
    return meetTyped(List.of(value, new Typed(set.expr(), Types.element(set.type()))));
  }

  private static boolean isFixedShift(Typed time, Typed zone) {
    return time.type() instanceof SqlType.Timestamp
        && (zone.expr().text().isPresent()
            || zone.type().is(TypeFamily.TEXT)
            || zone.type().equals(SqlTypes.INTERVAL));
  }

  /** Returns whether values can be cast to the type that they share without a session. */
  private boolean meet(List<Expr> values) {
    if (!values.isEmpty()
        && values.stream()
            .allMatch(
                value ->
                    value.is(Operator.ROW) && value.args().size() == values.get(0).args().size())) {
      return IntStream.range(0, values.get(0).args().size())
          .allMatch(i -> meet(values.stream().map(row -> row.arg(i)).toList()));
    }
    return meetTyped(types.operands(values));
  }

  private boolean meetTyped(List<Typed> values) {
    List<SqlType> targets =
        values.stream()
            .map(Typed::type)
            .filter(type -> !type.equals(SqlTypes.UNTYPED))
            .distinct()
            .toList();
    boolean instants = targets.stream().anyMatch(type -> type.is(TypeFamily.INSTANT));
    boolean numbers = targets.stream().anyMatch(type -> type.family().isNumber());
    for (Typed value : values) {
      Optional<String> text = value.expr().text();
      boolean fixed =
          instants
              ? converts(value, SqlTypes.INSTANT)
              : text.isPresent()
                  ? targets.stream().allMatch(type -> Literals.isFixed(text.get(), type))
                  : numbers || !isZoned(value);
      if (!fixed) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether a value can be cast to a type without a session. */
  final boolean converts(Typed value, SqlType to) {
    Optional<String> text = value.expr().text();
    if (text.isPresent()) {
      return Literals.isFixed(text.get(), to);
    }
    if (value.expr().equals(Exprs.NULL)
        || (value.type().isKnown() && Overloads.same(value.type(), to))) {
      return true;
    }
    return !isZoned(value) && !isZoned(to) && isFixedCast(value, to);
  }

  private static boolean isZoned(SqlType type) {
    SqlType element = Types.element(type);
    return element.is(TypeFamily.INSTANT)
        || Types.isNamed(element, "timetz", "tstzrange", "tstzmultirange");
  }

  /** Returns whether a value is an instant, or holds one, or might. */
  final boolean isZoned(Typed value) {
    return isZoned(value.type())
        || (value.type().equals(SqlTypes.UNKNOWN)
            && (value.expr() instanceof Expr.Column
                || types.operands(value.expr().args()).stream().anyMatch(this::isZoned)));
  }

  private Volatility call(String name, List<Typed> args) {
    List<SqlType> argTypes = TypeRules.types(args);
    Functions.Resolved resolved = functions.resolve(name, argTypes);
    if (resolved.builtIn()) {
      if (TypeRules.CHOOSING.contains(name) || name.equals("nullif")) {
        return fixedIf(meetTyped(args));
      } else if (TypeRules.BRANCHING.contains(name) && !args.isEmpty()) {
        return fixedIf(meetTyped(args.subList(1, args.size())));
      } else if (resolved.kind() == Functions.Kind.AGGREGATE
          || name.startsWith("grouping")
          || isFixedCall(name, args)) {
        return Volatility.IMMUTABLE;
      } else if (needsSession(name, args)) {
        return resolved.volatility().max(Volatility.STABLE);
      }
    }
    boolean fixed =
        args.stream().noneMatch(this::isZoned)
            && functions.candidates(name, argTypes).stream()
                .allMatch(signature -> !isZoned(signature.result()) && passes(args, signature));
    return resolved.volatility().max(fixedIf(fixed));
  }

  /** Arguments are cast to their parameters' types, which may itself need a session. */
  private static boolean passes(List<Typed> args, Signature signature) {
    return IntStream.range(0, args.size())
        .allMatch(
            i ->
                args.get(i)
                    .expr()
                    .text()
                    .map(text -> Literals.isFixed(text, signature.parameter(i)))
                    .orElseGet(() -> !isZoned(signature.parameter(i))));
  }
}
