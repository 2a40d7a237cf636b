package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import java.util.List;
import java.util.stream.Stream;

/** Reads the conditions that are written with words: IS, IN, BETWEEN, LIKE and their kin. */
final class PredicateParser {
  private final Grammar grammar;
  private final Cursor in;
  private final Infix.Level level;
  private final int start;

  /** Makes a parser for a condition whose first operand began at {@code start}. */
  PredicateParser(Grammar grammar, Infix.Level level, int start) {
    this.grammar = grammar;
    this.level = level;
    this.start = start;
    in = grammar.in;
  }

  Expr predicate(Expr value) {
    boolean not = in.accept("not");
    return switch (in.next().key()) {
      case "isnull" -> Exprs.op(Operator.IS_NULL, value);
      case "notnull" -> Exprs.op(Operator.IS_NOT_NULL, value);
      case "is" -> is(value, in.accept("not"));
      case "between" -> negated(not, between(value));
      case "in" -> among(value, not ? Operator.NOT_IN : Operator.IN);
      case "like" -> pattern(value, not ? Operator.NOT_LIKE : Operator.LIKE);
      case "ilike" -> pattern(value, not ? Operator.NOT_ILIKE : Operator.ILIKE);
      case "rlike", "regexp" -> negated(not, value.op(Operator.MATCHES, operand()));
      case "similar" -> {
        in.expect("to");
        yield negated(not, pattern(value, Operator.SIMILAR));
      }
      default -> unread("GLOB", value, operand());
    };
  }

  private Expr operand() {
    return new OperatorParser(grammar).above(level);
  }

  private Expr unread(String what, Expr... inside) {
    return in.unread(what, start, List.of(inside));
  }

  private static Expr negated(boolean not, Expr condition) {
    return not ? Exprs.op(Operator.NOT, condition) : condition;
  }

  private Expr is(Expr value, boolean not) {
    if (in.accept("null")) {
      return Exprs.op(not ? Operator.IS_NOT_NULL : Operator.IS_NULL, value);
    } else if (in.accept("true")) {
      return Exprs.op(not ? Operator.IS_NOT_TRUE : Operator.IS_TRUE, value);
    } else if (in.accept("false")) {
      return Exprs.op(not ? Operator.IS_NOT_FALSE : Operator.IS_FALSE, value);
    } else if (in.accept("unknown")) {
      return unread("IS UNKNOWN", value);
    }
    in.expect("distinct", "from");
    return value.op(not ? Operator.IS_NOT_DISTINCT : Operator.IS_DISTINCT, operand());
  }

  private Expr between(Expr value) {
    boolean symmetric =
        !grammar.lexicon.hiveOperators() && !in.accept("asymmetric") && in.accept("symmetric");
    Expr low = operand();
    in.expect("and");
    Expr high = operand();
    return symmetric
        ? unread("BETWEEN SYMMETRIC", value, low, high)
        : Exprs.op(Operator.BETWEEN, value, low, high);
  }

  private Expr among(Expr value, Operator operator) {
    if (!in.at("(")) {
      return unread("IN without parentheses", value, operand());
    }
    // Spark takes a query in a second pair of parentheses for a list of one value.
    if (in.atQuery() && !(grammar.lexicon.hiveOperators() && holdsOnlyParentheses())) {
      return value.op(operator, grammar.subquery(Expr.Subquery.Kind.ROWS));
    }
    return Exprs.op(
        operator,
        Stream.concat(Stream.of(value), in.enclosed(grammar::expressions).stream()).toList());
  }

  private boolean holdsOnlyParentheses() {
    int outer = in.width();
    in.next();
    int inner = in.width();
    in.moveTo(in.position() - 1);
    return inner == outer - 2;
  }

  private Expr pattern(Expr value, Operator operator) {
    if (in.peek().isIn(Keywords.QUANTIFIERS) && in.peek(1).is("(")) {
      // Spark's LIKE ANY takes a list, and not an array.
      return new OperatorParser(grammar)
          .quantified(value, grammar.lexicon.hiveOperators() ? null : operator, start);
    }
    Expr pattern = operand();
    return in.accept("escape")
        ? Exprs.op(operator, value, pattern, operand())
        : value.op(operator, pattern);
  }
}
