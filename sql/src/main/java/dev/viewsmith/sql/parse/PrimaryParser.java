package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads an operand that has no operator outside brackets, with its casts and subscripts. */
final class PrimaryParser {
  private static final Map<String, Expr.Session> SESSION =
      Arrays.stream(Expr.Session.values())
          .collect(
              Collectors.toUnmodifiableMap(value -> Keywords.lower(value.name()), value -> value));

  /**
   * The other values of the session, such as current_role, are columns unless they are reserved.
   */
  private static final Set<String> CLOCKS =
      Set.of("current_date", "current_timestamp", "localtimestamp");

  private static final Set<String> OTHER_SESSION = Set.of("user", "system_user", "current_catalog");

  private final Grammar grammar;
  private final Cursor in;
  private final int start;

  PrimaryParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
    start = in.position();
  }

  Expr primary() {
    Expr value = atom();
    while (in.at("::") || in.at("[") || in.at(".")) {
      value =
          in.accept("::")
              ? new TypeParser(grammar).cast(value, false, start)
              : in.at("[") ? subscript(value) : field(value);
      in.grow();
    }
    return value;
  }

  private Expr subscript(Expr array) {
    in.expect("[");
    List<Expr> parts = new ArrayList<>(List.of(array));
    boolean slice = false;
    while (!in.accept("]")) {
      if (in.accept(":")) {
        slice = true;
      } else {
        parts.add(grammar.expression());
      }
    }
    return slice || parts.size() != 2
        ? in.unread("a slice", start, parts)
        : Exprs.op(Operator.SUBSCRIPT, parts);
  }

  private Expr field(Expr value) {
    in.expect(".");
    in.identifier();
    List<Expr> parts = new ArrayList<>(List.of(value));
    if (in.at("(")) {
      parts.addAll(grammar.gather());
    }
    return in.unread("a field of a value", start, parts);
  }

  private Expr atom() {
    return switch (in.peek().type()) {
      case STRING, NUMBER, PARAMETER -> grammar.constant();
      case QUOTED_NAME -> named();
      case WORD -> worded();
      case SYMBOL -> bracketed();
    };
  }

  private Expr bracketed() {
    if (in.atQuery()) {
      return grammar.subquery(Expr.Subquery.Kind.VALUE);
    } else if (in.at("[")) {
      return array();
    } else if (in.at("{")) {
      return in.unread("a value in braces", start, grammar.gather());
    }
    in.expect("(");
    List<Expr> values = grammar.expressions();
    in.expect(")");
    return values.size() == 1 ? values.get(0) : Exprs.op(Operator.ROW, values);
  }

  private Expr array() {
    in.expect("[");
    List<Expr> elements = new ArrayList<>(in.at("]") ? List.of() : grammar.expressions());
    if (in.accept("]")) {
      return Exprs.op(Operator.ARRAY, elements);
    }
    elements.addAll(grammar.gatherRest());
    in.expect("]");
    return in.unread("that form of list", start, elements);
  }

  private Expr worded() {
    if (in.accept("null")) {
      return Exprs.NULL;
    } else if (in.accept("true")) {
      return Exprs.TRUE;
    } else if (in.accept("false")) {
      return Exprs.FALSE;
    } else if (in.accept("case")) {
      return choice();
    } else if (in.at("array", "[") && !grammar.lexicon.hiveOperators()) {
      in.next();
      return array();
    }
    return session()
        .or(this::askedQuery)
        .or(() -> new IntervalParser(grammar).interval())
        .or(() -> new TypeParser(grammar).literal())
        .orElseGet(this::named);
  }

  private Optional<Expr> session() {
    Token word = in.peek();
    boolean reserved = word.isIn(grammar.lexicon.reserved());
    if (reserved && word.isIn(OTHER_SESSION) && !in.peek(1).is("(") && !in.peek(1).is(".")) {
      in.next();
      return Optional.of(in.unread(word.text(), start, List.of()));
    }
    Expr.Session value = SESSION.get(word.key());
    if (value == null || !(reserved || word.isIn(CLOCKS)) || in.peek(1).is(".")) {
      return Optional.empty();
    }
    if (in.peek(1).is("(") && in.peek(2).is(")")) {
      return Optional.empty();
    }
    in.next();
    return Optional.of(
        in.at("(") ? in.unread(word.text() + " with a precision", start, grammar.gather()) : value);
  }

  private Optional<Expr> askedQuery() {
    boolean exists = in.accept("exists");
    if ((exists || in.accept("array")) && in.atQuery()) {
      return Optional.of(
          grammar.subquery(exists ? Expr.Subquery.Kind.EXISTS : Expr.Subquery.Kind.ARRAY));
    }
    in.moveTo(start);
    return Optional.empty();
  }

  private Expr choice() {
    Expr subject = in.at("when") ? null : grammar.expression();
    List<Expr> tests = new ArrayList<>();
    List<Expr> results = new ArrayList<>();
    do {
      in.expect("when");
      tests.add(grammar.expression());
      in.expect("then");
      results.add(grammar.expression());
    } while (in.at("when"));
    Expr otherwise = in.accept("else") ? grammar.expression() : null;
    in.expect("end");
    return new Expr.Case(subject, List.copyOf(tests), List.copyOf(results), otherwise);
  }

  private Expr named() {
    // Some reserved words, such as LEFT, are also functions.
    if (!in.atName() && (in.peek().isIn(Keywords.STRUCTURAL) || !in.peek(1).is("("))) {
      throw in.unreadable();
    }
    Expr.Name name = new Expr.Name(in.path(), in.spanFrom(start));
    if (in.accept(".", "*")) {
      return in.unread("a whole row as a value", start, List.of(name));
    }
    return in.at("(") ? new CallParser(grammar, name, start).call() : name;
  }
}
