package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads INTERVAL with its amount and unit. */
final class IntervalParser {
  private static final Set<String> STANDARD_UNITS =
      Keywords.words("year month day hour minute second");
  private static final Set<String> OTHER_UNITS =
      Keywords.words("millennium century decade quarter week millisecond microsecond nanosecond");

  /** Text such as '3 Days'. The case of ISO 8601's 'P1D' matters. */
  private static final Pattern SPOKEN = Pattern.compile(" *[-+]?[0-9][-+. 0-9A-Za-z]*");

  private final Grammar grammar;
  private final Cursor in;
  private final int start;

  IntervalParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
    start = in.position();
  }

  /** Returns the unit that a token names, in the singular, or the empty text. */
  static String unit(Token token) {
    String word = token.key();
    String singular =
        switch (word) {
          case "centuries" -> "century";
          case "millennia" -> "millennium";
          default -> word.endsWith("s") ? word.substring(0, word.length() - 1) : word;
        };
    return STANDARD_UNITS.contains(singular) || OTHER_UNITS.contains(singular) ? singular : "";
  }

  /**
   * Returns whether what was just read ends as {@code '1' days} does, where PostgreSQL sees an
   * alias.
   */
  static boolean mayEndInAlias(Cursor in) {
    return in.peek(-2).type() == Token.Type.STRING
        && !unit(in.peek(-1)).isEmpty()
        && !in.peek(-1).isIn(STANDARD_UNITS);
  }

  /** Reads an interval if one comes next. The word alone is a column. */
  Optional<Expr> interval() {
    if (!in.accept("interval")) {
      return Optional.empty();
    }
    Token.Type type = in.peek().type();
    if (type != Token.Type.STRING
        && type != Token.Type.PARAMETER
        && !atAmountWithUnit()
        && !(in.at("(") && !unit(in.peek(in.width())).isEmpty())) {
      in.moveTo(start);
      return Optional.empty();
    }
    Expr amount = amount();
    String unit = unit(in.peek());
    if (unit.isEmpty()) {
      return Optional.of(
          amount instanceof Expr.Parameter
              ? new Expr.Cast(amount, SqlTypes.INTERVAL, false)
              : new Expr.Interval(amount, ""));
    }
    in.next();
    return Optional.of(
        skipMoreUnits()
            ? in.unread("an interval of several units", start, List.of(amount))
            : new Expr.Interval(amount, unit));
  }

  private boolean atAmountWithUnit() {
    int sign = grammar.lexicon.hiveOperators() && (in.at("-") || in.at("+")) ? 1 : 0;
    Token.Type type = in.peek(sign).type();
    return (type == Token.Type.NUMBER || type == Token.Type.STRING)
        && !unit(in.peek(sign + 1)).isEmpty();
  }

  private Expr amount() {
    if (in.at("(")) {
      return in.atQuery()
          ? grammar.subquery(Expr.Subquery.Kind.VALUE)
          : in.enclosed(grammar::expression);
    }
    if (in.at("-") || in.at("+")) {
      // Spark has no parentheses here, so the sign goes into text.
      String sign = in.next().text();
      Token number = in.next();
      return number.type() == Token.Type.NUMBER
          ? Exprs.text(sign + number.value())
          : in.unread("a sign before an interval's text", start, List.of());
    }
    Expr amount = grammar.constant();
    return amount
        .text()
        .filter(text -> SPOKEN.matcher(text).matches())
        .map(text -> Exprs.text(Keywords.lower(text)))
        .orElse(amount);
  }

  /** Passes TO with a second unit, a precision, and Spark's further amounts. */
  private boolean skipMoreUnits() {
    int before = in.position();
    if (in.at("to") && !unit(in.peek(1)).isEmpty()) {
      in.moveTo(before + 2);
    }
    if (in.at("(") && in.peek(1).type() == Token.Type.NUMBER && in.peek(2).is(")")) {
      in.skip();
    }
    while (atAmountWithUnit()) {
      amount();
      in.next();
    }
    return in.position() > before;
  }
}
