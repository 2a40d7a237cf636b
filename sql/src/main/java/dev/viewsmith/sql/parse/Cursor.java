package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.dialect.Lexicon;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** A place in a statement's tokens, whose brackets match. It bounds how deep a tree can grow. */
final class Cursor {
  /**
   * The deepest tree, and the deepest nesting, in levels of an expression. Passes over a tree take
   * up to some twenty frames a level, which leaves most of a default stack free.
   */
  static final int MOST_DEPTH = 200;

  /** How much of the text a reason quotes. */
  private static final int QUOTED_CHARACTERS = 30;

  private static final Map<String, String> CLOSERS = Map.of("(", ")", "[", "]", "{", "}");
  private static final Set<String> AFTER_QUERY =
      Keywords.words(") union intersect except minus order limit offset fetch");

  private final String sql;
  private final Lexicon lexicon;
  private final List<Token> tokens;
  private final Token end;
  private final int[] closers;
  private final BitSet queries = new BitSet();
  private int at;
  private int depth;

  /** The height of what has been read at this depth. */
  private int height;

  Cursor(String sql, List<Token> tokens, Lexicon lexicon) {
    this.sql = sql;
    this.lexicon = lexicon;
    this.tokens = tokens;
    end = new Token(Token.Type.SYMBOL, "", "", new Span(sql.length(), sql.length()));
    closers = new int[tokens.size()];
    matchBrackets();
  }

  /** Knowing beforehand which parentheses hold a query spares the parser from trying both ways. */
  private void matchBrackets() {
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      if (token.isFlawed()) {
        throw unreadable(token);
      } else if (CLOSERS.containsKey(token.key())) {
        open.push(i);
      } else if (CLOSERS.containsValue(token.key())) {
        if (open.isEmpty() || !token.key().equals(CLOSERS.get(token(open.getFirst()).key()))) {
          throw unreadable(token);
        }
        int start = open.pop();
        closers[start] = i;
        queries.set(
            start,
            token.is(")")
                && (startsQuery(start + 1)
                    || (queries.get(start + 1)
                        && token(closers[start + 1] + 1).isIn(AFTER_QUERY))));
      }
    }
    if (!open.isEmpty()) {
      throw unreadable(token(open.getFirst()));
    }
  }

  private boolean startsQuery(int index) {
    return switch (token(index).key()) {
      case "select", "with", "from", "table" -> true;
      case "values" -> token(index + 1).is("(");
      default -> false;
    };
  }

  private Token token(int index) {
    return index >= 0 && index < tokens.size() ? tokens.get(index) : end;
  }

  Token peek() {
    return token(at);
  }

  /** Returns a token further on, or one that was passed. Beyond the ends it matches nothing. */
  Token peek(int ahead) {
    return token(at + ahead);
  }

  Token next() {
    if (atEnd()) {
      throw unreadable();
    }
    return token(at++);
  }

  boolean atEnd() {
    return at >= tokens.size();
  }

  int position() {
    return at;
  }

  void moveTo(int position) {
    at = position;
  }

  /** Returns whether these words or symbols, in lower case, come next. */
  boolean at(String... keys) {
    for (int i = 0; i < keys.length; i++) {
      if (!peek(i).key().equals(keys[i])) {
        return false;
      }
    }
    return true;
  }

  /** Passes these words or symbols if they all come next, and returns whether they did. */
  boolean accept(String... keys) {
    boolean found = at(keys);
    at += found ? keys.length : 0;
    return found;
  }

  boolean acceptAny(Set<String> keys) {
    boolean found = peek().isIn(keys);
    at += found ? 1 : 0;
    return found;
  }

  void expect(String... keys) {
    if (!accept(keys)) {
      throw unreadable();
    }
  }

  /** Returns whether a query in parentheses comes next. */
  boolean atQuery() {
    return queries.get(at);
  }

  /** Returns how many tokens the next one takes up: itself, or all up to its closing bracket. */
  int width() {
    return atEnd() || closers[at] == 0 ? 1 : closers[at] - at + 1;
  }

  /** Passes a token, or a pair of brackets with all that is in them. */
  void skip() {
    at += width();
  }

  boolean atClose() {
    return atEnd() || CLOSERS.containsValue(peek().key());
  }

  /** Returns whether the next token can be a column or a table. */
  boolean atName() {
    Token token = peek();
    return token.type() == Token.Type.QUOTED_NAME
        || (token.type() == Token.Type.WORD
            && !token.isIn(Keywords.STRUCTURAL)
            && !token.isIn(lexicon.reserved()));
  }

  /** Returns whether the next token can be an alias that has no AS. */
  boolean atBareAlias() {
    return atName() && !peek().isIn(Keywords.NO_BARE_ALIAS) && !peek(1).is("by");
  }

  /** Reads a name in a place where even a keyword is one. */
  Identifier identifier() {
    if (!peek().isName()) {
      throw unreadable();
    }
    Token token = next();
    return new Identifier(token.value(), token.type() == Token.Type.QUOTED_NAME);
  }

  /** Reads names with dots between them. */
  List<Identifier> path() {
    List<Identifier> parts = new ArrayList<>(List.of(identifier()));
    while (at(".") && peek(1).isName()) {
      at++;
      parts.add(identifier());
    }
    return List.copyOf(parts);
  }

  /** Reads one or more items with commas between them. */
  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    return List.copyOf(items);
  }

  <T> T enclosed(Supplier<T> inside) {
    expect("(");
    T result = inside.get();
    expect(")");
    return result;
  }

  /** Reads a part of the tree that lies some levels down. Every recursion goes through here. */
  <T> T nested(int levels, Supplier<T> part) {
    int siblings = height;
    height = 0;
    depth += levels;
    checkDepth();
    T result = part.get();
    depth -= levels;
    height = Math.max(siblings, height + levels);
    return result;
  }

  /** Notes that what has been read at this depth became an operand, as in a chain of additions. */
  void grow() {
    height++;
    checkDepth();
  }

  private void checkDepth() {
    if (depth + height > MOST_DEPTH) {
      throw new Declined(Cause.TOO_LARGE, "it is nested too deeply", peek().span());
    }
  }

  /** Returns the place from the token at a position to the last one that was passed. */
  Span spanFrom(int start) {
    return new Span(token(start).span().start(), token(Math.max(start, at - 1)).span().end());
  }

  /** Returns what was passed since a position as something that is not understood. */
  Expr.Unread unread(Cause cause, String what, int start, List<? extends Expr> inside) {
    return new Expr.Unread(
        new Decline(cause, "it has " + what + ", which viewsmith does not handle", spanFrom(start)),
        List.copyOf(inside));
  }

  Expr.Unread unread(String what, int start, List<? extends Expr> inside) {
    return unread(Cause.SYNTAX, what, start, inside);
  }

  Declined unreadable() {
    return unreadable(atEnd() ? token(tokens.size() - 1) : peek());
  }

  private Declined unreadable(Token token) {
    int start = token.span().start();
    String near =
        sql.substring(start, Math.min(sql.length(), start + QUOTED_CHARACTERS))
            .lines()
            .findFirst()
            .orElse("");
    return new Declined(
        Cause.SYNTAX, "it cannot be read as SQL near '" + near.strip() + "'", token.span());
  }
}
