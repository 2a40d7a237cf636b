package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Derives the type of an expression. It is exact in its family and in an integer's width, or else
 * UNKNOWN. Each engine's rules extend these.
 */
abstract class TypeRules {
  /** An operand with its type, since engines treat a literal in other ways than a column. */
  record Typed(Expr expr, SqlType type) {}

  /** The functions that return one of their arguments, cast to the type that they share. */
  static final Set<String> CHOOSING = Set.of("coalesce", "ifnull", "nvl", "greatest", "least");

  /** The same, but their first argument only chooses. */
  static final Set<String> BRANCHING = Set.of("if", "nvl2");

  /**
   * The functions that return the value of one row, alone or with a second argument that finds it.
   */
  private static final Set<String> PICKING =
      Set.of(
          "min", "max", "any_value", "first", "last", "first_value", "last_value", "lag", "lead");

  private static final Set<String> PICKING_BY =
      Set.of("lag", "lead", "nth_value", "arg_min", "arg_max", "min_by", "max_by");

  private final Functions functions;
  private final Map<Expr, SqlType> known;

  TypeRules(Functions functions, Map<Expr, SqlType> known) {
    this.functions = functions;
    this.known = known;
  }

  abstract SqlType number(String digits, BigDecimal value);

  /** Returns the type to which two known types are cast where either may be the result. */
  abstract SqlType shared(Typed left, Typed right);

  /** Returns the result of an operator that is no condition. */
  abstract SqlType operation(Operator operator, List<Typed> args);

  abstract SqlType extract(String field, SqlType value);

  /** Returns the result of a built-in function, given what the engine's list says of it. */
  abstract SqlType call(String name, List<Typed> args, SqlType listed);

  /** Returns what a cast gives. */
  SqlType cast(SqlType from, SqlType to) {
    return inherit(to, List.of(from));
  }

  /** Returns the type of a value that a function such as min picks from its rows. */
  SqlType picked(String function, SqlType value) {
    return value;
  }

  /** Returns the type that the engine gave, with whatever it leaves out and the rules can tell. */
  SqlType completed(SqlType given, Supplier<SqlType> derived) {
    return given;
  }

  final SqlType typeOf(Expr expr) {
    SqlType given = known.isEmpty() ? null : known.get(expr);
    return given != null ? completed(given, () -> derive(expr)) : derive(expr);
  }

  /** A client may bind a value of any type to a parameter, so nothing follows from one. */
  final Typed operand(Expr expr) {
    return new Typed(expr, expr instanceof Expr.Parameter ? SqlTypes.UNKNOWN : typeOf(expr));
  }

  final List<Typed> operands(List<Expr> exprs) {
    List<Typed> operands = new ArrayList<>();
    for (Expr expr : exprs) {
      operands.add(operand(expr));
    }
    return operands;
  }

  static List<SqlType> types(List<Typed> operands) {
    return operands.stream().map(Typed::type).toList();
  }

  private SqlType derive(Expr expr) {
    if (expr instanceof Expr.Column column) {
      return column.type();
    } else if (expr instanceof Expr.Operation operation) {
      return derive(operation);
    } else if (expr instanceof Expr.Cast cast) {
      return cast(typeOf(cast.value()), cast.type());
    } else if (expr instanceof Expr.Call call) {
      return function(call.name(), operands(call.args()));
    } else if (expr instanceof Expr.Aggregate aggregate) {
      return function(aggregate.name(), operands(aggregate.values()));
    } else if (expr instanceof Expr.Window window) {
      return typeOf(window.function());
    } else if (expr instanceof Expr.Case choice) {
      return unify(operands(choice.outcomes()));
    } else if (expr instanceof Expr.Extract extract) {
      return extract(extract.field(), operand(extract.value()).type());
    } else if (expr instanceof Expr.Collate collate) {
      SqlType value = typeOf(collate.value());
      return value instanceof SqlType.Text text
          ? new SqlType.Text(text.form(), text.length(), true)
          : SqlTypes.UNKNOWN;
    }
    return leaf(expr);
  }

  private SqlType leaf(Expr expr) {
    if (expr instanceof Expr.Literal literal) {
      return switch (literal.kind()) {
        case NUMBER -> number(literal.value(), new BigDecimal(literal.value()));
        case BOOLEAN -> SqlTypes.BOOLEAN;
        case TEXT, NULL -> SqlTypes.UNTYPED;
      };
    } else if (expr instanceof Expr.Session session) {
      return switch (session) {
        case CURRENT_DATE -> SqlTypes.DATE;
        case CURRENT_TIMESTAMP -> SqlTypes.INSTANT;
        case LOCALTIMESTAMP -> SqlTypes.TIMESTAMP;
        default -> SqlTypes.UNKNOWN;
      };
    } else if (expr instanceof Expr.Outer outer) {
      return outer.type();
    } else if (expr instanceof Expr.Interval) {
      return SqlTypes.INTERVAL;
    } else if (expr instanceof Expr.Parameter) {
      return SqlTypes.UNTYPED;
    }
    return expr instanceof Expr.Quantified
            || (expr instanceof Expr.Subquery query && query.kind() == Expr.Subquery.Kind.EXISTS)
        ? SqlTypes.BOOLEAN
        : SqlTypes.UNKNOWN;
  }

  private SqlType derive(Expr.Operation expr) {
    Operator operator = expr.operator();
    if (operator.group() != Operator.Group.ARITHMETIC && operator.group() != Operator.Group.OTHER) {
      return SqlTypes.BOOLEAN;
    }
    if (operator == Operator.NEGATE
        && expr.arg(0) instanceof Expr.Literal literal
        && literal.kind() == Expr.Literal.Kind.NUMBER) {
      return number(literal.value(), new BigDecimal(literal.value()).negate());
    }
    List<Typed> args = operands(expr.args());
    SqlType first = args.isEmpty() ? SqlTypes.UNKNOWN : args.get(0).type();
    SqlType result =
        switch (operator) {
          case NEGATE ->
              first.family().isNumber() || Types.isInterval(first) ? first : SqlTypes.UNKNOWN;
          case TRIM_BOTH, TRIM_LEADING, TRIM_TRAILING ->
              isText(first) ? SqlTypes.TEXT : SqlTypes.UNKNOWN;
          case AT_TIME_ZONE ->
              first instanceof SqlType.Timestamp time && time.precision() <= 6
                  ? new SqlType.Timestamp(6, !time.instant())
                  : SqlTypes.UNKNOWN;
          case ARRAY -> arrayOf(unify(args));
          case ROW -> SqlTypes.UNKNOWN;
          default -> operation(operator, args);
        };
    return inherit(result, types(args));
  }

  private static SqlType arrayOf(SqlType element) {
    return element.isKnown() && !(element instanceof SqlType.Array)
        ? new SqlType.Array(element)
        : SqlTypes.UNKNOWN;
  }

  boolean isText(SqlType type) {
    return type.is(TypeFamily.TEXT) || type.equals(SqlTypes.UNTYPED);
  }

  private SqlType function(String name, List<Typed> args) {
    List<SqlType> types = types(args);
    Functions.Resolved resolved = functions.resolve(name, types);
    if (!resolved.builtIn() || args.isEmpty()) {
      return inherit(resolved.result(), types);
    } else if (CHOOSING.contains(name)) {
      return unify(args);
    } else if (BRANCHING.contains(name)) {
      return unify(args.subList(1, args.size()));
    } else if ((args.size() == 1 && PICKING.contains(name))
        || (args.size() == 2 && PICKING_BY.contains(name))) {
      return types.get(0).isKnown() ? picked(name, types.get(0)) : SqlTypes.UNKNOWN;
    }
    return inherit(call(name, args, resolved.result()), types);
  }

  /** Returns the type of a value that is one of several. */
  final SqlType unify(List<Typed> values) {
    List<Typed> typed =
        values.stream().filter(value -> !value.type().equals(SqlTypes.UNTYPED)).toList();
    boolean quoted = values.stream().anyMatch(value -> value.expr().text().isPresent());
    if (types(typed).contains(SqlTypes.UNKNOWN) || (typed.isEmpty() && !quoted)) {
      return SqlTypes.UNKNOWN;
    }
    if (typed.isEmpty()) {
      return SqlTypes.TEXT;
    }
    Typed all = typed.get(0);
    for (Typed next : typed.subList(1, typed.size())) {
      boolean literals = all.expr().number().isPresent() && next.expr().number().isPresent();
      SqlType type = all.type().isKnown() ? shared(all, next) : SqlTypes.UNKNOWN;
      all = new Typed(literals ? larger(all.expr(), next.expr()) : Exprs.NULL, type);
    }
    return inherit(quoted ? withQuoted(all.type()) : all.type(), types(values));
  }

  private static Expr larger(Expr one, Expr other) {
    return one.number().orElseThrow().abs().compareTo(other.number().orElseThrow().abs()) >= 0
        ? one
        : other;
  }

  /** Returns the type that a value shares with a quoted literal. */
  abstract SqlType withQuoted(SqlType type);

  /** Text keeps the collation of the text that it is made from. */
  static SqlType inherit(SqlType result, List<SqlType> sources) {
    if (result instanceof SqlType.Array array) {
      return new SqlType.Array(inherit(array.element(), sources));
    }
    boolean folded =
        sources.stream()
            .map(Types::element)
            .anyMatch(
                source ->
                    (source instanceof SqlType.Text text && text.folded())
                        || Types.isNamed(source, "citext"));
    return folded && result instanceof SqlType.Text text
        ? new SqlType.Text(text.form(), text.length(), true)
        : result;
  }

  /** Returns the narrower of INTEGER and BIGINT that holds an integer, if either does. */
  static Optional<SqlType> integer(String digits, BigDecimal value) {
    if (!digits.chars().allMatch(Character::isDigit)) {
      return Optional.empty();
    }
    int bits = value.toBigInteger().bitLength();
    return bits < 32
        ? Optional.of(SqlTypes.INTEGER)
        : bits < 64 ? Optional.of(SqlTypes.BIGINT) : Optional.empty();
  }

  static boolean hasExponent(String digits) {
    return digits.contains("e") || digits.contains("E");
  }

  static SqlType widerInteger(SqlType left, SqlType right) {
    return left instanceof SqlType.Whole one
            && right instanceof SqlType.Whole other
            && one.signed() == other.signed()
        ? (one.bits() >= other.bits() ? one : other)
        : SqlTypes.UNKNOWN;
  }

  /** Returns the digits that a call of round keeps after the point, if they are written out. */
  static Optional<Integer> places(List<Typed> args) {
    return args.size() == 1 ? Optional.of(0) : Types.smallInteger(args.get(1).expr());
  }
}
