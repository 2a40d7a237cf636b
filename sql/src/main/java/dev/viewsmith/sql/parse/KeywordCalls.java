package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads the functions that have keywords between their arguments, from inside the parentheses. */
final class KeywordCalls {
  private final Grammar grammar;
  private final Cursor in;
  private final int start;

  KeywordCalls(Grammar grammar, int start) {
    this.grammar = grammar;
    this.start = start;
    in = grammar.in;
  }

  /** Reads the call of a function if it is one of these, from its opening parenthesis. */
  Optional<Expr> call(String function) {
    Supplier<Expr> form =
        switch (function) {
          case "cast" -> () -> cast(false);
          case "try_cast" -> () -> cast(true);
          case "extract" -> in.peek(2).is("from") ? this::extract : null;
          case "position" -> this::position;
          case "substring", "substr" -> () -> substring(function);
          case "trim" -> this::trim;
          default -> null;
        };
    return form == null
        ? Optional.empty()
        : Optional.of(in.enclosed(() -> finish(function, form.get())));
  }

  private Expr finish(String function, Expr call) {
    return in.at(")")
        ? call
        : in.unread(
            "that form of " + function,
            start,
            Stream.concat(Stream.of(call), grammar.gatherRest().stream()).toList());
  }

  private Expr cast(boolean lenient) {
    Expr value = grammar.expression();
    in.expect("as");
    return new TypeParser(grammar).cast(value, lenient, start);
  }

  private Expr extract() {
    if (in.peek().type() == Token.Type.PARAMETER) {
      Expr field = grammar.constant();
      in.expect("from");
      return Exprs.call("date_part", field, grammar.expression());
    }
    String field = Keywords.lower(in.next().value());
    in.expect("from");
    Expr value = grammar.expression();
    boolean word =
        !field.isEmpty() && field.chars().allMatch(c -> c == '_' || (c >= 'a' && c <= 'z'));
    return word
        ? new Expr.Extract(field, value)
        : in.unread("that form of extract", start, List.of(value));
  }

  private Expr position() {
    Expr sought = new OperatorParser(grammar).above(Infix.Level.MATCH);
    return in.accept("in")
        ? sought.op(Operator.POSITION, new OperatorParser(grammar).above(Infix.Level.MATCH))
        : plain("position", sought);
  }

  private Expr substring(String function) {
    Expr text = grammar.expression();
    if (in.accept("from")) {
      Expr from = grammar.expression();
      return in.accept("for")
          ? Exprs.call(function, text, from, grammar.expression())
          : Exprs.call(function, text, from);
    }
    if (in.accept("for")) {
      Expr length = grammar.expression();
      if (in.accept("from")) {
        return Exprs.call(function, text, grammar.expression(), length);
      }
      // Only in this form does PostgreSQL cast the length.
      boolean whole =
          length instanceof Expr.Literal number
              && number.value().chars().allMatch(Character::isDigit);
      return Exprs.call(
          function,
          text,
          Exprs.ONE,
          whole ? length : new Expr.Cast(length, SqlTypes.INTEGER, false));
    }
    return plain(function, text);
  }

  private Expr trim() {
    int before = in.position();
    Operator side = side();
    if (in.accept("from")) {
      return Exprs.op(side, grammar.expression());
    }
    boolean sided = in.position() > before;
    Expr first = grammar.expression();
    if (in.accept("from")) {
      return Exprs.op(side, grammar.expression(), first);
    }
    return !sided && in.at(",") ? plain("trim", first) : Exprs.op(side, first);
  }

  private Operator side() {
    if (in.accept("leading")) {
      return Operator.TRIM_LEADING;
    } else if (in.accept("trailing")) {
      return Operator.TRIM_TRAILING;
    }
    in.accept("both");
    return Operator.TRIM_BOTH;
  }

  private Expr plain(String function, Expr first) {
    return new Expr.Call(
        function,
        Stream.concat(
                Stream.of(first), in.accept(",") ? grammar.expressions().stream() : Stream.empty())
            .toList());
  }
}
