package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.dialect.Lexicon;
import dev.viewsmith.sql.ir.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts SQL into tokens by one engine's rules, in one pass. It takes any text. */
public final class Lexer {
  /** No parameter stands right before such an operand, so there a question mark is an operator. */
  private static final Pattern KEY_TEST =
      Pattern.compile("(?i)\\?[|&]?(?=\\s*(?:'|\\$\\d|array\\s*\\[|cast\\s*\\())");

  private static final String OPERATOR_SIGNS = "+-*/<>=~!@#%^&|";

  /** In PostgreSQL, only an operator with one of these may end in a plus or a minus. */
  private static final String RARE_SIGNS = "~!@#%^&|";

  private static final List<String> HIVE_OPERATORS =
      List.of("<=>", ">>>", "<>", "!=", "==", "<=", ">=", "||", "<<", ">>", "->", "=>");

  /** No engine's numbers need more, and longer ones would make arithmetic on constants slow. */
  private static final int LONGEST_NUMBER = 400;

  private static final int LONGEST_EXPONENT = 3;

  /** So that a parameter's number is an int. */
  private static final int LONGEST_PARAMETER_NUMBER = 9;

  private final String sql;
  private final Lexicon lexicon;
  private final List<Token> tokens = new ArrayList<>();

  /** For each open bracket, whether a colon in it marks a slice or a field, and not a parameter. */
  private final Deque<Boolean> colonSeparates = new ArrayDeque<>();

  private int at;

  private Lexer(String sql, Lexicon lexicon) {
    this.sql = sql;
    this.lexicon = lexicon;
  }

  /** Returns the tokens of some text, without its comments. What cannot be read is a symbol. */
  public static List<Token> split(String sql, Lexicon lexicon) {
    Lexer lexer = new Lexer(sql, lexicon);
    while (lexer.skipToToken()) {
      lexer.token();
    }
    return Collections.unmodifiableList(lexer.tokens);
  }

  /** Returns the first position, from one on, that is in no white space and no whole comment. */
  public static int skipBlank(String sql, int from) {
    return Blanks.skip(sql, from, false);
  }

  private boolean skipToToken() {
    at = Blanks.skip(sql, at, lexicon.backslashEscapes());
    return at < sql.length();
  }

  private void token() {
    char c = sql.charAt(at);
    if (c == '\'' || (c == '"' && lexicon.doubleQuotedText())) {
      quoted(
          Token.Type.STRING,
          at,
          lexicon.backslashEscapes() ? Quotes.Style.HIVE : Quotes.Style.PLAIN);
    } else if (c == '"' || c == '`') {
      quoted(Token.Type.QUOTED_NAME, at, Quotes.Style.PLAIN);
    } else if (isDigit(at) || (c == '.' && isDigit(at + 1))) {
      number();
    } else if (startsWord(at)) {
      word();
    } else if (c == '$') {
      dollar();
    } else if (c == '?') {
      questionMark();
    } else if (c == ':') {
      colon();
    } else if (sql.startsWith("/*", at)) {
      flawed(sql.length());
    } else if (OPERATOR_SIGNS.indexOf(c) >= 0) {
      operators();
    } else if ("()[]{},;.".indexOf(c) >= 0) {
      punctuation(c);
    } else {
      flawed(at + Character.charCount(sql.codePointAt(at)));
    }
  }

  private void questionMark() {
    Matcher test = KEY_TEST.matcher(sql).region(at, sql.length());
    if (!lexicon.hiveOperators() && test.lookingAt()) {
      symbol(test.end());
    } else {
      add(Token.Type.PARAMETER, at + 1, "");
    }
  }

  private void quoted(Token.Type type, int quote, Quotes.Style style) {
    int end = Quotes.end(sql, quote, style);
    Optional<String> value =
        end < 0 ? Optional.empty() : Quotes.value(sql.substring(quote, end), style);
    if (value.isEmpty() || (type == Token.Type.QUOTED_NAME && value.get().isEmpty())) {
      flawed(end < 0 ? sql.length() : end);
    } else {
      add(type, end, value.get());
    }
  }

  private void number() {
    int end = digits(at);
    if (sql.startsWith(".", end)) {
      end = digits(end + 1);
    }
    int exponent = end + (sql.startsWith("+", end + 1) || sql.startsWith("-", end + 1) ? 2 : 1);
    if (sql.regionMatches(true, end, "e", 0, 1)
        && isDigit(exponent)
        && digits(exponent) - exponent <= LONGEST_EXPONENT) {
      end = digits(exponent);
    }
    // Engines read 0x10, 10L and 1_000 in different ways, and some as a number with an alias.
    if (wordEnd(end, true) > end || end - at > LONGEST_NUMBER) {
      flawed(wordEnd(end, true));
    } else {
      add(Token.Type.NUMBER, end, sql.substring(at, end));
    }
  }

  private void word() {
    int end = wordEnd(at, true);
    String word = sql.substring(at, end);
    String prefix = word.length() == 1 ? Keywords.lower(word) : "";
    boolean beforeText =
        sql.startsWith("'", end) || (lexicon.doubleQuotedText() && sql.startsWith("\"", end));
    if (beforeText && prefix.equals(lexicon.backslashEscapes() ? "r" : "e")) {
      quoted(
          Token.Type.STRING,
          end,
          lexicon.backslashEscapes() ? Quotes.Style.RAW : Quotes.Style.ESCAPED);
    } else if (beforeText && !prefix.isEmpty()) {
      flawedQuote(end);
    } else if (prefix.equals("u") && (sql.startsWith("&'", end) || sql.startsWith("&\"", end))) {
      flawedQuote(end + 1);
    } else {
      add(Token.Type.WORD, end, word);
    }
  }

  /** Bits, bytes, national and Unicode text have no form in the tree. */
  private void flawedQuote(int quote) {
    int end = Quotes.end(sql, quote, Quotes.Style.PLAIN);
    flawed(end < 0 ? sql.length() : end);
  }

  private void dollar() {
    int end = wordEnd(at + 1, false);
    String name = sql.substring(at + 1, end);
    if (lexicon.dollarQuotes() && !isDigit(at + 1) && sql.startsWith("$", end)) {
      String tag = sql.substring(at, end + 1);
      int close = sql.indexOf(tag, end + 1);
      if (close < 0) {
        flawed(sql.length());
      } else {
        add(Token.Type.STRING, close + tag.length(), sql.substring(end + 1, close));
      }
    } else if (startsWord(at + 1)
        || (!name.isEmpty()
            && digits(at + 1) == end
            && !name.startsWith("0")
            && name.length() <= LONGEST_PARAMETER_NUMBER)) {
      add(Token.Type.PARAMETER, end, name);
    } else {
      flawed(end);
    }
  }

  private void colon() {
    if (sql.startsWith("::", at) || sql.startsWith(":=", at)) {
      symbol(at + 2);
    } else if (startsWord(at + 1) && (colonSeparates.isEmpty() || !colonSeparates.getLast())) {
      int end = wordEnd(at + 1, false);
      add(Token.Type.PARAMETER, end, sql.substring(at + 1, end));
    } else {
      symbol(at + 1);
    }
  }

  private void operators() {
    if (lexicon.hiveOperators()) {
      symbol(
          at
              + HIVE_OPERATORS.stream()
                  .filter(operator -> sql.startsWith(operator, at))
                  .findFirst()
                  .map(String::length)
                  .orElse(1));
      return;
    }
    int end = at;
    boolean rare = false;
    while (end < sql.length()
        && OPERATOR_SIGNS.indexOf(sql.charAt(end)) >= 0
        && !sql.startsWith("--", end)
        && !sql.startsWith("/*", end)) {
      rare |= RARE_SIGNS.indexOf(sql.charAt(end++)) >= 0;
    }
    int signs = end;
    while (!rare
        && signs > at + 1
        && (sql.charAt(signs - 1) == '+' || sql.charAt(signs - 1) == '-')) {
      signs--;
    }
    symbol(signs);
    while (at < end) {
      symbol(at + 1);
    }
  }

  private void punctuation(char c) {
    if (c == '(' || c == '{') {
      colonSeparates.addLast(c == '{');
    } else if (c == '[') {
      Token before = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
      colonSeparates.addLast(
          before != null
              && !before.is("array")
              && !before.isIn(Keywords.STRUCTURAL)
              && (before.type() != Token.Type.SYMBOL || before.is(")") || before.is("]")));
    } else if (c == ')' || c == ']' || c == '}') {
      colonSeparates.pollLast();
    }
    symbol(at + 1);
  }

  private boolean isDigit(int index) {
    return index < sql.length() && sql.charAt(index) >= '0' && sql.charAt(index) <= '9';
  }

  private int digits(int from) {
    int end = from;
    while (isDigit(end)) {
      end++;
    }
    return end;
  }

  private boolean startsWord(int index) {
    return index < sql.length()
        && (sql.charAt(index) == '_' || Character.isLetter(sql.codePointAt(index)));
  }

  private int wordEnd(int from, boolean withDollars) {
    int end = from;
    while (startsWord(end) || isDigit(end) || (withDollars && sql.startsWith("$", end))) {
      end += Character.charCount(sql.codePointAt(end));
    }
    return end;
  }

  private void symbol(int end) {
    add(Token.Type.SYMBOL, end, sql.substring(at, end));
  }

  private void flawed(int end) {
    add(Token.Type.SYMBOL, end, "");
  }

  private void add(Token.Type type, int end, String value) {
    tokens.add(new Token(type, sql.substring(at, end), value, new Span(at, end)));
    at = end;
  }
}
