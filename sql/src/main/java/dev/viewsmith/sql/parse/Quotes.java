package dev.viewsmith.sql.parse;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds where quoted text ends, and what it stands for. */
final class Quotes {
  /** What escapes inside quotes. */
  enum Style {
    /** A doubled quote stands for one. */
    PLAIN,
    /** PostgreSQL's {@code E'...'}. */
    ESCAPED,
    /** Spark's backslashes. */
    HIVE,
    /** Spark's {@code r'...'}, which the first quote ends. */
    RAW
  }

  /**
   * The escapes that give a character by its number. Beyond ASCII, hex and octal ones are bytes.
   */
  private static final Pattern ESCAPED_CODE =
      Pattern.compile("x(?<hex>\\p{XDigit}{1,2})|(?<octal>[0-7]{1,3})");

  private static final Pattern HIVE_CODE =
      Pattern.compile("u(?<hex>\\p{XDigit}{4})|(?<octal>[01][0-7]{2})");

  private static final int LAST_ASCII = 127;

  private Quotes() {}

  /** Returns the position after the quote that closes the one at {@code open}, or -1. */
  static int end(String sql, int open, Style style) {
    char quote = sql.charAt(open);
    int at = open + 1;
    while (at < sql.length()) {
      char c = sql.charAt(at);
      boolean doubled =
          c == quote && style != Style.RAW && at + 1 < sql.length() && sql.charAt(at + 1) == quote;
      if (c == quote && !doubled) {
        return at + 1;
      }
      at += doubled || (c == '\\' && escapes(style)) ? 2 : 1;
    }
    return -1;
  }

  /** Returns what is between the quotes, or nothing where engines or their settings disagree. */
  static Optional<String> value(String quoted, Style style) {
    // Spark puts the value of a variable in place of ${name} before it reads a statement.
    if ((style == Style.HIVE || style == Style.RAW) && quoted.contains("${")) {
      return Optional.empty();
    }
    StringBuilder value = new StringBuilder();
    int at = 1;
    while (at > 0 && at < quoted.length() - 1) {
      char c = quoted.charAt(at);
      if (c == '\\' && escapes(style)) {
        at =
            style == Style.HIVE
                ? hiveEscape(quoted, at + 1, value)
                : postgresEscape(quoted, at + 1, value);
      } else {
        value.append(c);
        at += c == quoted.charAt(0) ? 2 : 1;
      }
    }
    return at < 0 ? Optional.empty() : Optional.of(value.toString());
  }

  private static boolean escapes(Style style) {
    return style == Style.ESCAPED || style == Style.HIVE;
  }

  /** Adds what follows a backslash, and returns the position after it, or -1. */
  private static int postgresEscape(String quoted, int at, StringBuilder value) {
    Matcher code = ESCAPED_CODE.matcher(quoted).region(at, quoted.length());
    if (code.lookingAt()) {
      String hex = code.group("hex");
      int character = hex != null ? Integer.parseInt(hex, 16) : Integer.parseInt(code.group(), 8);
      value.append((char) character);
      return character == 0 || character > LAST_ASCII ? -1 : code.end();
    }
    char c = quoted.charAt(at);
    int known = "bfnrt".indexOf(c);
    value.append(known < 0 ? c : "\b\f\n\r\t".charAt(known));
    // DuckDB has no Unicode escapes, and PostgreSQL's versions differ on the vertical tab.
    return "uUvx".indexOf(c) >= 0 ? -1 : at + 1;
  }

  private static int hiveEscape(String quoted, int at, StringBuilder value) {
    Matcher code = HIVE_CODE.matcher(quoted).region(at, quoted.length());
    if (code.lookingAt()) {
      String hex = code.group("hex");
      value.append(
          (char) (hex != null ? Integer.parseInt(hex, 16) : Integer.parseInt(code.group(), 8)));
      return code.end();
    }
    char c = quoted.charAt(at);
    int known = "0bnrtZ".indexOf(c);
    // The backslash stays before a wildcard, for LIKE to see.
    value
        .append(c == '%' || c == '_' ? "\\" : "")
        .append(known < 0 ? c : "\0\b\n\r\t\032".charAt(known));
    return c == 'U' ? -1 : at + 1;
  }
}
