package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.parse.Infix.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads operators by precedence climbing. Where engines that share a {@link Lexicon}'s flags, or
 * the versions of one, group a mix of operators differently, the mix is {@link Expr.Unread}.
 */
final class OperatorParser {
  private static final Set<String> UNKNOWN_PREFIXES = Keywords.words("~ ! @ # |/ ||/ !! @@");
  private static final Set<Operator> PATHS =
      Set.of(
          Operator.JSON_FIELD,
          Operator.JSON_FIELD_TEXT,
          Operator.JSON_PATH,
          Operator.JSON_PATH_TEXT);

  /** An expression with the level of its outermost operator, which parentheses hide. */
  private record Operand(Expr expr, Level level) {}

  private final Grammar grammar;
  private final Cursor in;

  OperatorParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
  }

  Expr expression() {
    return operand(Level.OR).expr();
  }

  /** Reads an operand of an operator at some level. */
  Expr above(Level level) {
    int start = in.position();
    Operand operand = operand(level.tighter());
    return operand.level().isBelow(level) ? mixed(start, operand.expr()) : operand.expr();
  }

  private Operand operand(Level least) {
    return in.nested(1, () -> climb(least));
  }

  private Operand climb(Level least) {
    int start = in.position();
    Operand left = prefixed();
    boolean afterArrow = false;
    for (Infix infix = next(least); infix != null; infix = next(least)) {
      boolean sure = isSure(left, infix) && !straysFromArrow(infix, least, afterArrow);
      afterArrow |= infix.operator() == Operator.JSON_FIELD;
      Expr joined = join(left.expr(), infix, start);
      in.grow();
      left = new Operand(sure ? joined : mixed(start, joined), infix.level());
    }
    return left;
  }

  private @Nullable Infix next(Level least) {
    Infix infix = Infix.at(in, grammar.lexicon);
    return infix == null || infix.level().isBelow(least) ? null : infix;
  }

  /**
   * Returns whether an operator surely takes all that was read, and no more, as its left operand.
   */
  private boolean isSure(Operand left, Infix infix) {
    // DuckDB binds a comparison with ANY or ALL more tightly than BETWEEN, LIKE and a pattern's ~.
    if (infix.level() == Level.COMPARISON
        && isQuantifier(1)
        && (left.level() == Level.MATCH || (left.level() == Level.OTHER && isTest(left.expr())))) {
      return false;
    }
    if (left.level() != infix.level()) {
      return infix.level().isBelow(left.level());
    }
    return switch (infix.level()) {
      case IS, COMPARISON, MATCH -> false;
      case OTHER ->
          left.expr() instanceof Expr.Operation before
              && (before.operator() == infix.operator() || PATHS.contains(before.operator()));
      default -> true;
    };
  }

  private static boolean isTest(Expr expr) {
    return expr instanceof Expr.Operation operation
        && operation.operator().group() == Operator.Group.TEST;
  }

  /** A loose arrow takes all that is on either side of it, so only a whole path is read. */
  private boolean straysFromArrow(Infix infix, Level least, boolean afterArrow) {
    Operator operator = infix.operator();
    return grammar.lexicon.looseArrow()
        && (operator == Operator.JSON_FIELD
            ? least != Level.OR
            : afterArrow && operator != Operator.JSON_FIELD_TEXT);
  }

  private Expr mixed(int start, Expr expr) {
    return expr instanceof Expr.Unread
        ? expr
        : in.unread("a mix of operators without parentheses", start, List.of(expr));
  }

  private Operand prefixed() {
    int start = in.position();
    if (in.accept("not")) {
      return new Operand(Exprs.op(Operator.NOT, operand(Level.NOT).expr()), Level.NOT);
    }
    if (!in.at("-") && !in.at("+") && !in.peek().isIn(UNKNOWN_PREFIXES)) {
      return new Operand(new PrimaryParser(grammar).primary(), Level.PRIMARY);
    }
    String sign = in.next().key();
    // Spark takes the sign for a part of the number, and so casts them both.
    boolean signedCast =
        grammar.lexicon.hiveOperators()
            && in.peek().type() == Token.Type.NUMBER
            && in.peek(1).is("::");
    Expr value = above(Level.COLLATE);
    if (sign.equals("-")) {
      Expr negated = Exprs.op(Operator.NEGATE, value);
      return new Operand(signedCast ? mixed(start, negated) : negated, Level.SIGN);
    }
    boolean plainNumber =
        sign.equals("+") && value instanceof Expr.Literal && value.number().isPresent();
    return new Operand(
        plainNumber ? value : in.unread("the prefix " + sign, start, List.of(value)), Level.SIGN);
  }

  private Expr join(Expr left, Infix infix, int start) {
    return switch (infix.level()) {
      case OR -> chain(left, Operator.OR, "or", Level.OR);
      case AND -> chain(left, Operator.AND, "and", Level.AND);
      case IS, MATCH -> new PredicateParser(grammar, infix.level(), start).predicate(left);
      case COLLATE -> {
        in.expect("collate");
        yield new Expr.Collate(left, in.path());
      }
      case ZONE -> {
        in.expect("at", "time", "zone");
        yield left.op(Operator.AT_TIME_ZONE, above(Level.COLLATE));
      }
      default -> binary(left, infix, start);
    };
  }

  private Expr chain(Expr first, Operator operator, String word, Level level) {
    List<Expr> operands = new ArrayList<>(List.of(first));
    while (in.accept(word)) {
      operands.add(above(level));
    }
    return Exprs.op(operator, operands);
  }

  private Expr binary(Expr left, Infix infix, int start) {
    String symbol = in.next().text();
    Operator operator = infix.operator();
    if (isQuantifier(0)) {
      return quantified(left, infix.level() == Level.COMPARISON ? operator : null, start);
    }
    Expr right = above(infix.level());
    // With anything but a key after it, DuckDB's arrow may be a lambda's.
    boolean lambda =
        operator == Operator.JSON_FIELD
            && grammar.lexicon.looseArrow()
            && !(right instanceof Expr.Literal || right instanceof Expr.Parameter);
    return operator == null || lambda
        ? in.unread("the operator " + symbol, start, List.of(left, right))
        : left.op(operator, right);
  }

  /** In Spark, ANY and SOME after a comparison are aggregates. */
  private boolean isQuantifier(int ahead) {
    return !grammar.lexicon.hiveOperators()
        && in.peek(ahead).isIn(Keywords.QUANTIFIERS)
        && in.peek(ahead + 1).is("(");
  }

  /**
   * Reads ANY or ALL with its set, after an operator that is null if it is not understood there.
   */
  Expr quantified(Expr value, @Nullable Operator operator, int start) {
    boolean all = in.next().is("all");
    List<Expr> set =
        in.atQuery()
            ? List.of(grammar.subquery(Expr.Subquery.Kind.ROWS))
            : in.enclosed(grammar::expressions);
    return operator != null && set.size() == 1
        ? new Expr.Quantified(operator, all, value, set.get(0))
        : in.unread(
            "that form of ANY or ALL",
            start,
            Stream.concat(Stream.of(value), set.stream()).toList());
  }
}
