package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Syntax.Alias;
import dev.viewsmith.sql.parse.Syntax.From;
import dev.viewsmith.sql.parse.Syntax.JoinKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads what follows FROM: tables, queries and their joins. */
final class FromParser {
  private static final Set<String> PLAIN_JOINS =
      Keywords.words("inner cross left right full outer");

  /** Before JOIN these are never an alias. Where an engine takes one for that, we only decline. */
  private static final Set<String> OTHER_JOINS =
      Keywords.words("natural semi anti asof positional");

  private static final Set<String> PIVOTS = Set.of("pivot", "unpivot");
  private static final Set<String> SAMPLE_UNITS = Set.of("%", "percent", "rows");

  /** The most words before JOIN, as in NATURAL LEFT OUTER. */
  private static final int LONGEST_JOIN = 3;

  private final Grammar grammar;
  private final Cursor in;

  FromParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
  }

  List<From> sources() {
    List<From> sources = in.list(this::joins);
    while (in.at("lateral", "view")) {
      sources = List.of(lateralView(sources));
      in.grow();
    }
    return sources;
  }

  private From joins() {
    return in.nested(
        1,
        () -> {
          From left = source();
          while (joinWords() >= 0 || atPivot()) {
            left = atPivot() ? pivot(left) : join(left);
            in.grow();
          }
          return left;
        });
  }

  /** Returns how many words come before the next JOIN, or -1 if no join comes next. */
  private int joinWords() {
    int words = 0;
    while (words < LONGEST_JOIN
        && (in.peek(words).isIn(PLAIN_JOINS) || in.peek(words).isIn(OTHER_JOINS))) {
      words++;
    }
    return in.peek(words).is("join") ? words : -1;
  }

  private From join(From left) {
    int start = in.position();
    List<String> words = new ArrayList<>();
    while (!in.accept("join")) {
      words.add(in.next().key());
    }
    Span span = in.spanFrom(start);
    JoinKind kind =
        switch (String.join(" ", words)) {
          case "", "inner", "cross" -> JoinKind.INNER;
          case "left", "left outer" -> JoinKind.LEFT;
          case "right", "right outer" -> JoinKind.RIGHT;
          case "full", "full outer" -> JoinKind.FULL;
          default -> JoinKind.OTHER;
        };
    From right = source();
    if (atPivot()) {
      right = pivot(right);
    }
    Expr on = in.accept("on") ? grammar.expression() : null;
    List<Identifier> using =
        on == null && in.at("using", "(") && in.accept("using") ? names() : List.of();
    boolean openEnded = on == null && using.isEmpty() && kind != JoinKind.INNER;
    return new Syntax.Joined(left, openEnded ? JoinKind.OTHER : kind, right, on, using, span);
  }

  private From source() {
    int start = in.position();
    From source = unsampled();
    if (!in.accept("tablesample")) {
      return source;
    }
    return other("TABLESAMPLE", start, sampleSize(), source);
  }

  private From unsampled() {
    int start = in.position();
    boolean lateral = in.accept("lateral");
    if (in.atQuery()) {
      return new Syntax.Derived(grammar.enclosedQuery(), lateral, alias());
    } else if (in.at("(")) {
      From joins = in.enclosed(this::joins);
      Alias alias = alias();
      return alias == null && !lateral
          ? joins
          : new Syntax.Other(
              in.unread(Cause.JOIN, "joins under one alias", start, List.of()),
              List.of(joins),
              alias);
    } else if (in.peek().type() == Token.Type.STRING) {
      in.next();
      return new Syntax.Other(
          in.unread(Cause.OTHER_TABLE, "a file as a table", start, List.of()), List.of(), alias());
    } else if (in.accept("only")) {
      return other("ONLY", start, List.of(), in.at("(") ? in.enclosed(this::table) : table());
    }
    return table();
  }

  private From table() {
    int start = in.position();
    if (!in.atName() && (in.peek().isIn(Keywords.STRUCTURAL) || !in.peek(1).is("("))) {
      throw in.unreadable();
    }
    List<Identifier> name = in.path();
    Span span = in.spanFrom(start);
    if (!in.at("(")) {
      return new Syntax.TableName(name, alias(), span);
    }
    List<Expr> arguments =
        in.atQuery() ? List.of(grammar.subquery(Expr.Subquery.Kind.ROWS)) : grammar.gather();
    in.accept("with", "ordinality");
    return new Syntax.Other(
        in.unread(Cause.OTHER_TABLE, "a table function", start, arguments), List.of(), alias());
  }

  /** Wraps a source, under the alias that follows or else its own. */
  private From other(String what, int start, List<Expr> expressions, From inside) {
    Expr.Unread unread = in.unread(Cause.CLAUSE, what, start, expressions);
    Alias alias = alias();
    return new Syntax.Other(unread, List.of(inside), alias != null ? alias : aliasOf(inside));
  }

  private static @Nullable Alias aliasOf(From source) {
    if (source instanceof Syntax.TableName table) {
      return table.alias() != null
          ? table.alias()
          : new Alias(table.name().get(table.name().size() - 1), List.of());
    }
    return source instanceof Syntax.Derived derived
        ? derived.alias()
        : source instanceof Syntax.Other other ? other.alias() : null;
  }

  /** Reads a sample's method, size and seed, and returns the expressions in them. */
  List<Expr> sampleSize() {
    List<Expr> found = new ArrayList<>();
    if (in.peek().isName() && in.peek(1).is("(")) {
      in.next();
    } else if (!in.at("(")) {
      found.add(grammar.constant());
      in.acceptAny(SAMPLE_UNITS);
    }
    while (in.at("(") || in.accept("repeatable")) {
      found.addAll(grammar.gather());
    }
    return found;
  }

  private boolean atPivot() {
    return in.peek().isIn(PIVOTS) && (in.peek(1).is("(") || in.peek(2).is("nulls"));
  }

  private From pivot(From source) {
    int start = in.position();
    String word = in.next().key().toUpperCase(Locale.ROOT);
    if (!in.accept("include", "nulls")) {
      in.accept("exclude", "nulls");
    }
    return other(word, start, grammar.gather(), source);
  }

  private From lateralView(List<From> sources) {
    int start = in.position();
    in.expect("lateral", "view");
    in.accept("outer");
    Expr generator = grammar.expression();
    if (in.atBareAlias()) {
      in.identifier();
    }
    if (in.accept("as") || in.atBareAlias()) {
      in.list(in::identifier);
    }
    return new Syntax.Other(
        in.unread(Cause.CLAUSE, "LATERAL VIEW", start, List.of(generator)), sources, null);
  }

  private @Nullable Alias alias() {
    if (!in.accept("as") && (!in.atBareAlias() || joinWords() >= 0 || atPivot())) {
      return null;
    }
    if (in.peek().isIn(Keywords.STRUCTURAL)) {
      throw in.unreadable();
    }
    return new Alias(in.identifier(), in.at("(") ? names() : List.of());
  }

  private List<Identifier> names() {
    return in.enclosed(() -> in.list(in::identifier));
  }
}
