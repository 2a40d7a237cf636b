package dev.viewsmith.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A piece of SQL text, cut where PostgreSQL and DuckDB cut it.
 *
 * @param spaced whether white space or a comment comes before it
 */
public record Token(Type type, String text, boolean spaced) {
  private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$([A-Za-z_]\\w*)?\\$");
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final List<String> PAIRS = List.of("::", "||", "//", "<=", ">=", "<>", "!=");

  /** The kinds of token. */
  public enum Type {
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    PARAMETER,
    SYMBOL
  }

  public boolean is(String word) {
    return text.equalsIgnoreCase(word);
  }

  /** Splits SQL into tokens, leaving out white space and comments. */
  public static List<Token> split(String sql) {
    List<Token> tokens = new ArrayList<>();
    int at = 0;
    while (true) {
      int start = skipBlank(sql, at);
      if (start == sql.length()) {
        return tokens;
      }
      Token token = read(sql, start, start > at);
      tokens.add(token);
      at = start + token.text().length();
    }
  }

  /** Returns where the white space and comments at a position end. */
  public static int skipBlank(String sql, int from) {
    int at = from;
    while (at < sql.length()) {
      if (Character.isWhitespace(sql.charAt(at))) {
        at++;
      } else if (sql.startsWith("--", at)) {
        while (at < sql.length() && sql.charAt(at) != '\n' && sql.charAt(at) != '\r') {
          at++;
        }
      } else if (sql.startsWith("/*", at)) {
        int depth = 0;
        do {
          int step = sql.startsWith("/*", at) ? 1 : sql.startsWith("*/", at) ? -1 : 0;
          depth += step;
          at += step == 0 ? 1 : 2;
        } while (depth > 0 && at < sql.length());
      } else {
        break;
      }
    }
    return at;
  }

  private static Token read(String sql, int start, boolean spaced) {
    char first = sql.charAt(start);
    char second = start + 1 < sql.length() ? sql.charAt(start + 1) : ' ';
    Type type = Type.SYMBOL;
    int end = start + 1;
    if (first == '\'' || first == '"' || first == '`') {
      type = first == '\'' ? Type.STRING : Type.QUOTED_NAME;
      end = closing(sql, start, false);
    } else if ((first == 'e' || first == 'E') && second == '\'') {
      type = Type.STRING;
      end = closing(sql, start + 1, true);
    } else if (first == '?' || (first == '$' && isDigit(second))) {
      type = Type.PARAMETER;
      while (end < sql.length() && isDigit(sql.charAt(end))) {
        end++;
      }
    } else if (first == '$') {
      Matcher tag = DOLLAR_QUOTE.matcher(sql).region(start, sql.length());
      if (tag.lookingAt()) {
        type = Type.STRING;
        int close = sql.indexOf(tag.group(), tag.end());
        end = close < 0 ? sql.length() : close + tag.group().length();
      }
    } else if (isDigit(first) || (first == '.' && isDigit(second))) {
      Matcher number = NUMBER.matcher(sql).region(start, sql.length());
      type = Type.NUMBER;
      end = number.lookingAt() ? number.end() : end;
    } else if (isWord(first)) {
      type = Type.WORD;
      while (end < sql.length() && (isWord(sql.charAt(end)) || sql.charAt(end) == '$')) {
        end++;
      }
    } else if (PAIRS.stream().anyMatch(pair -> sql.startsWith(pair, start))) {
      end++;
    }
    return new Token(type, sql.substring(start, end), spaced);
  }

  private static int closing(String sql, int open, boolean backslashes) {
    char quote = sql.charAt(open);
    for (int at = open + 1; at < sql.length(); at++) {
      if (backslashes && sql.charAt(at) == '\\') {
        at++;
      } else if (sql.charAt(at) == quote) {
        if (++at == sql.length() || sql.charAt(at) != quote) {
          return at;
        }
      }
    }
    return sql.length();
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isWord(char c) {
    return c == '_' || c > 127 || Character.isLetterOrDigit(c);
  }

  /** Returns a name without its quotes. */
  public static String unquote(String name) {
    for (String quote : List.of("\"", "`", "'")) {
      if (name.length() >= 2 && name.startsWith(quote) && name.endsWith(quote)) {
        return name.substring(1, name.length() - 1).replace(quote + quote, quote);
      }
    }
    return name;
  }
}
