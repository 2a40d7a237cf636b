package dev.viewsmith.sql;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.TokenMgrException;
import net.sf.jsqlparser.statement.Statement;

/** Calls JSqlParser within limits, on text that it reads as the engines do. */
public final class SqlParser {
  /** Far above what tools write, and low enough that no statement stalls a run. */
  public static final int MOST_CHARACTERS = 100_000;

  /** The parser's time can double with each level of parentheses. */
  public static final int MOST_NESTING = 24;

  /** Conditions are trees, and their depth must fit on the stack. */
  private static final int MOST_OPERATORS = 1000;

  private static final Set<String> OPERATORS =
      Set.of("AND", "OR", "NOT", "CASE", "+", "-", "*", "/", "%", "||", "::");

  private SqlParser() {}

  private interface Rule<T> {
    T parse(CCJSqlParser parser) throws ParseException;
  }

  public static Expression expression(String sql) {
    return parse(sql, CCJSqlParser::Expression);
  }

  public static Statement statement(String sql) {
    return parse(sql, CCJSqlParser::SingleStatement);
  }

  private static <T> T parse(String sql, Rule<T> rule) {
    String clean = prepare(sql);
    Declined failure = null;
    // The parser's quick mode reads most statements, and its slow mode the rest.
    for (boolean complex : new boolean[] {false, true}) {
      CCJSqlParser parser =
          CCJSqlParserUtil.newParser(clean)
              .withAllowComplexParsing(complex)
              .withBackslashEscapeCharacter(false);
      try {
        T result = rule.parse(parser);
        if (parser.getNextToken().kind == CCJSqlParserConstants.EOF) {
          return result;
        }
        failure = unreadable(parser.token.image);
      } catch (ParseException e) {
        failure =
            unreadable(
                e.currentToken == null || e.currentToken.next == null
                    ? ""
                    : e.currentToken.next.image);
      } catch (TokenMgrException | IllegalArgumentException e) {
        failure = new Declined("it holds text that cannot be read as SQL");
      }
    }
    throw requireNonNull(failure);
  }

  private static Declined unreadable(String near) {
    return new Declined(
        "it cannot be read as SQL "
            + (near.isEmpty() ? "at its end" : "near '" + Words.brief(near, 30) + "'"));
  }

  /** Checks the limits, drops comments, and respells what the parser fails on or would misread. */
  private static String prepare(String sql) {
    if (sql.length() > MOST_CHARACTERS) {
      throw new Declined("it is longer than " + Words.number(MOST_CHARACTERS) + " characters");
    }
    List<Token> tokens = Token.split(sql);
    StringBuilder clean = new StringBuilder();
    int depth = 0;
    int operators = 0;
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      operators += OPERATORS.contains(token.text().toUpperCase(Locale.ROOT)) ? 1 : 0;
      if (depth > MOST_NESTING) {
        throw new Declined("it nests parentheses over " + MOST_NESTING + " deep");
      }
      if (operators > MOST_OPERATORS) {
        throw new Declined("it has over " + Words.number(MOST_OPERATORS) + " operators");
      }
      if (token.text().contains("//") && token.type() == Token.Type.SYMBOL) {
        throw new Declined("the operator // would be read as a comment; write floor(a / b)");
      }
      boolean parameterNext =
          i + 1 < tokens.size() && tokens.get(i + 1).type() == Token.Type.PARAMETER;
      if (parameterNext
          && Stream.of("date", "timestamp", "timestamptz", "time", "interval")
              .anyMatch(token::is)) {
        clean
            .append(" CAST(")
            .append(tokens.get(++i).text())
            .append(" AS ")
            .append(token.text())
            .append(')');
      } else if (token.type() == Token.Type.PARAMETER
          && i >= 2
          && tokens.get(i - 2).is("extract")
          && tokens.get(i - 1).is("(")) {
        clean.append(ExprReader.HIDDEN_FIELD);
      } else {
        clean.append(token.spaced() ? " " : "").append(token.text());
      }
    }
    if (clean.isEmpty()) {
      throw new Declined("it is empty");
    }
    return clean.toString();
  }
}
