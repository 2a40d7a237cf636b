package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Reads SQL by one engine's rules, in time linear in its length. It never misreads: what the tree
 * cannot hold exactly is marked as unread in it, or else the whole text is {@link Declined}.
 */
public final class Parser {
  /** The longest text that is read. Longer ones are bulk loads or generated lists of keys. */
  public static final int MOST_CHARACTERS = 100_000;

  private static final Set<String> QUERIES = Keywords.words("select with values from table");
  private static final Set<String> FROM_TAKERS =
      Keywords.words("extract substring substr trim overlay");

  private Parser() {}

  /**
   * Reads one query, which may end in a semicolon.
   *
   * @throws Declined if it is anything else, cannot be read, or is too long or too deep
   */
  public static Syntax statement(String sql, Dialect dialect) {
    if (!isQuery(sql, dialect)) {
      throw notAQuery();
    }
    List<Token> tokens = tokens(sql, dialect);
    int end = tokens.size();
    while (end > 0 && tokens.get(end - 1).is(";")) {
      end--;
    }
    tokens = tokens.subList(0, end);
    if (tokens.stream().anyMatch(token -> token.is(";"))) {
      throw notAQuery();
    }
    Grammar grammar = new Grammar(sql, tokens, dialect);
    Syntax.Query query = whole(grammar, new QueryParser(grammar).query());
    return new Syntax(
        sql,
        query,
        Collections.unmodifiableMap(grammar.subqueries),
        Collections.unmodifiableMap(grammar.parameters));
  }

  /**
   * Reads one expression, with its names unbound.
   *
   * @throws Declined if it cannot be read, or is too long or too deep
   */
  public static Expr expression(String sql, Dialect dialect) {
    Grammar grammar = new Grammar(sql, tokens(sql, dialect), dialect);
    return whole(grammar, grammar.expression());
  }

  /**
   * Returns whether a statement's first word, after any parentheses, is one that starts a query.
   */
  public static boolean isQuery(String sql, Dialect dialect) {
    boolean hive = dialect.lexicon().backslashEscapes();
    int start = Blanks.skip(sql, 0, hive);
    while (sql.startsWith("(", start)) {
      start = Blanks.skip(sql, start + 1, hive);
    }
    int end = start;
    while (end < sql.length()
        && (Character.isLetterOrDigit(sql.charAt(end)) || sql.charAt(end) == '_')) {
      end++;
    }
    return QUERIES.contains(Keywords.lower(sql.substring(start, end)));
  }

  /** Returns whether a statement of any kind seems to read a table, going by its tokens alone. */
  public static boolean readsTable(String sql, Dialect dialect) {
    List<Token> tokens = Lexer.split(sql, dialect.lexicon());
    // For each open parenthesis, whether a FROM in it belongs to a function.
    BitSet inFunction = new BitSet();
    int depth = 0;
    String last = "";
    String beforeLast = "";
    for (int i = 0; i < tokens.size(); i++) {
      String key = tokens.get(i).key();
      boolean first = i == 0 || last.equals(";") || last.equals("(") || last.equals(")");
      boolean compares =
          last.equals("distinct") && (beforeLast.equals("is") || beforeLast.equals("not"));
      if (key.equals("(")) {
        inFunction.set(++depth, FROM_TAKERS.contains(last));
      } else if (key.equals(")")) {
        depth = Math.max(0, depth - 1);
      } else if (key.equals("from")
          ? !inFunction.get(depth) && !compares && !last.equals(".")
          : first && (key.equals("update") || key.equals("merge") || key.equals("table"))) {
        return true;
      }
      beforeLast = last;
      last = key;
    }
    return false;
  }

  static Declined notAQuery() {
    return new Declined(Cause.NOT_A_QUERY, "it is not a query");
  }

  private static List<Token> tokens(String sql, Dialect dialect) {
    if (sql.length() > MOST_CHARACTERS) {
      throw new Declined(
          Cause.TOO_LARGE,
          String.format(Locale.ROOT, "it is longer than %,d characters", MOST_CHARACTERS));
    }
    return Lexer.split(sql, dialect.lexicon());
  }

  private static <T> T whole(Grammar grammar, T read) {
    if (!grammar.in.atEnd()) {
      throw grammar.in.unreadable();
    }
    return read;
  }
}
