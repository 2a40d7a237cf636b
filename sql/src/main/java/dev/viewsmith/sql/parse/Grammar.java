package dev.viewsmith.sql.parse;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Lexicon;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The parts of the parser, which call one another, and what they gather from one statement. */
final class Grammar {
  final Cursor in;
  final Dialect dialect;
  final Lexicon lexicon;
  final Map<Span, Syntax.Query> subqueries = new LinkedHashMap<>();
  final Map<Span, Expr.Parameter> parameters = new LinkedHashMap<>();

  /** The named windows of the SELECT that is being read. */
  NamedWindows namedWindows = new NamedWindows();

  Grammar(String sql, List<Token> tokens, Dialect dialect) {
    this.dialect = dialect;
    lexicon = dialect.lexicon();
    in = new Cursor(sql, tokens, lexicon);
    int positional = 0;
    for (Token token : tokens) {
      if (token.type() == Token.Type.PARAMETER) {
        parameters.put(
            token.span(),
            switch (token.text().charAt(0)) {
              case '?' ->
                  new Expr.Parameter(
                      Expr.Parameter.Style.POSITIONAL, Integer.toString(++positional));
              case ':' -> new Expr.Parameter(Expr.Parameter.Style.COLON, token.value());
              default ->
                  new Expr.Parameter(
                      Character.isDigit(token.value().charAt(0))
                          ? Expr.Parameter.Style.NUMBERED
                          : Expr.Parameter.Style.DOLLAR,
                      token.value());
            });
      }
    }
  }

  Expr expression() {
    return new OperatorParser(this).expression();
  }

  List<Expr> expressions() {
    return in.list(this::expression);
  }

  /** Reads a query in parentheses that is part of an expression. */
  Expr subquery(Expr.Subquery.Kind kind) {
    Syntax.Query query = enclosedQuery();
    subqueries.put(query.span(), query);
    return new Expr.Subquery(kind, query.span());
  }

  Syntax.Query enclosedQuery() {
    return in.enclosed(() -> new QueryParser(this).query());
  }

  /** Reads a literal or a parameter. */
  Expr constant() {
    Token token = in.next();
    return switch (token.type()) {
      case STRING -> Exprs.text(token.value());
      case NUMBER -> new Expr.Literal(Expr.Literal.Kind.NUMBER, Keywords.lower(token.value()));
      case PARAMETER -> requireNonNull(parameters.get(token.span()));
      default -> throw in.unreadable();
    };
  }

  /** Reads the keys that follow ORDER BY. */
  List<Sort> sorts() {
    return in.list(this::sort);
  }

  private Sort sort() {
    int start = in.position();
    Expr key = key();
    boolean descending = !in.accept("asc") && in.accept("desc");
    if (in.accept("using")) {
      in.next();
      key = in.unread("ORDER BY with USING", start, List.of(key));
    }
    return new Sort(
        key,
        descending,
        in.accept("nulls", "first")
            ? Sort.Nulls.FIRST
            : in.accept("nulls", "last") ? Sort.Nulls.LAST : Sort.Nulls.DEFAULT);
  }

  /** Reads a key to sort or group by. There {@code +1} is not the ordinal that {@code 1} is. */
  Expr key() {
    int start = in.position();
    Expr key = expression();
    boolean signed =
        key instanceof Expr.Literal
            && IntStream.range(start - in.position(), 0).anyMatch(back -> in.peek(back).is("+"));
    return signed ? in.unread("a signed number as a key", start, List.of()) : key;
  }

  /** Passes a pair of brackets of unknown syntax, and returns what {@link #gatherRest} finds. */
  List<Expr> gather() {
    if (in.width() == 1) {
      throw in.unreadable();
    }
    in.next();
    List<Expr> found = gatherRest();
    in.next();
    return found;
  }

  /**
   * Passes unknown syntax up to the closing bracket, and returns its subqueries, its parameters and
   * every word that could be a column. Seeing a name too many only makes a query seem correlated.
   */
  List<Expr> gatherRest() {
    List<Expr> found = new ArrayList<>();
    while (!in.atClose()) {
      int start = in.position();
      if (in.atQuery()) {
        found.add(subquery(Expr.Subquery.Kind.VALUE));
      } else if (in.width() > 1) {
        found.addAll(in.nested(1, this::gather));
      } else if (in.at("select")) {
        throw in.unreadable();
      } else if (in.atName() && !in.peek(1).is("(")) {
        found.add(new Expr.Name(in.path(), in.spanFrom(start)));
      } else if (in.peek().type() == Token.Type.PARAMETER) {
        found.add(constant());
      } else {
        in.next();
      }
    }
    return found;
  }
}
