package dev.viewsmith.sources.log;

import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.dialect.Lexicon;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Parser;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a stream of SQL into statements at its semicolons, in bounded memory. */
public final class Statements {
  private static final Pattern DOLLAR_TAG =
      Pattern.compile("(?<![\\w$])\\$([A-Za-z_]\\w{0,30})?\\$$");

  private final Consumer<String> consumer;
  private final Lexicon lexicon;
  private final StringBuilder text = new StringBuilder();

  /** What ends the string, name or comment that is open, or nothing. */
  private String closer = "";

  private boolean backslashes;
  private int comments;
  private int openedAt;
  private char last;

  public Statements(Consumer<String> consumer) {
    this(consumer, Dialects.POSTGRES.lexicon());
  }

  Statements(Consumer<String> consumer, Lexicon lexicon) {
    this.lexicon = lexicon;
    this.consumer = consumer;
  }

  /** Hands on each statement of some text. */
  public static void split(String sql, Consumer<String> consumer) {
    Statements statements = new Statements(consumer);
    statements.append(sql);
    statements.end();
  }

  void append(CharSequence more) {
    for (int i = 0; i < more.length(); i++) {
      append(more.charAt(i));
    }
  }

  private void append(char c) {
    if (closer.isEmpty() && c == ';') {
      end();
      return;
    }
    if (text.length() > 2 * Parser.MOST_CHARACTERS) {
      // It will be declined for its length, so only its start and its last characters are kept.
      text.delete(Parser.MOST_CHARACTERS + 1, text.length() - 64);
      openedAt = 0;
    }
    text.append(c);
    last = closer.isEmpty() ? outside(c) : inside(c);
  }

  /** Returns the character to remember, which is none where it has been used up. */
  private char outside(char c) {
    openedAt = text.length();
    if (c == '\'' || c == '"' || c == '`') {
      closer = String.valueOf(c);
      backslashes =
          lexicon.backslashEscapes()
              ? c != '`' && Character.toLowerCase(last) != 'r'
              : c == '\''
                  && (last == '\''
                      ? backslashes
                      : (last == 'e' || last == 'E')
                          && (openedAt < 3
                              || !Character.isLetterOrDigit(text.charAt(openedAt - 3))));
    } else if (last == '-' && c == '-') {
      closer = "\n";
    } else if (last == '/' && c == '*') {
      closer = "*/";
      comments = 1;
    } else if (c == '$' && lexicon.dollarQuotes()) {
      Matcher tag = DOLLAR_TAG.matcher(text).region(Math.max(0, openedAt - 34), openedAt);
      closer = tag.find() ? tag.group() : "";
    }
    return closer.isEmpty() ? c : ' ';
  }

  private char inside(char c) {
    if (closer.equals("*/")) {
      int step = last == '/' && c == '*' ? 1 : last == '*' && c == '/' ? -1 : 0;
      comments += step;
      closer = comments == 0 ? "" : closer;
      return step == 0 ? c : ' ';
    }
    if (backslashes && (closer.equals("'") || closer.equals("\"")) && last == '\\') {
      return ' ';
    }
    int from = text.length() - closer.length();
    if ((c == '\r' && closer.equals("\n"))
        || (from >= openedAt
            && c == closer.charAt(closer.length() - 1)
            && text.indexOf(closer, from) == from)) {
      closer = "";
    }
    return c;
  }

  /** Hands on what is left, unless it is only blank and comments. */
  void end() {
    String sql = text.toString();
    text.setLength(0);
    closer = "";
    last = ' ';
    int start = Lexer.skipBlank(sql, 0);
    if (start < sql.length()) {
      consumer.accept(sql.substring(start).strip());
    }
  }
}
