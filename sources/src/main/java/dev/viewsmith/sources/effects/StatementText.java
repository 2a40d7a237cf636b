package dev.viewsmith.sources.effects;

import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Token;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What its tokens alone say of some SQL, which need not be SQL that viewsmith can parse. Where they
 * leave doubt, it errs towards finding an effect.
 */
public final class StatementText {
  private static final Set<String> QUERIES = Set.of("select", "with", "values", "table", "from");
  private static final Set<String> CHANGES =
      Set.of("insert", "update", "delete", "merge", "truncate", "copy", "call");
  private static final Set<String> LOCKS = Set.of("update", "share", "no", "key");
  private static final Set<String> HOUSEKEEPING =
      Set.of(
          "set",
          "reset",
          "show",
          "use",
          "begin",
          "start",
          "commit",
          "end",
          "rollback",
          "abort",
          "savepoint",
          "release",
          "discard",
          "deallocate",
          "close",
          "listen",
          "unlisten");
  private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|?";

  private final List<Token> tokens;

  private StatementText(List<Token> tokens) {
    this.tokens = tokens;
  }

  public static StatementText of(String sql) {
    List<Token> tokens = Lexer.split(sql, Dialects.POSTGRES.lexicon());
    int end = tokens.size();
    while (end > 0 && tokens.get(end - 1).text().equals(";")) {
      end--;
    }
    return new StatementText(tokens.subList(0, end));
  }

  /** Returns whether it only manages a session or a transaction, as SET and BEGIN do. */
  public boolean isHousekeeping() {
    return HOUSEKEEPING.contains(keyword(0)) && !hasSymbol(";");
  }

  /** Returns false for a query, such as {@code SELECT 1}, that names no table. */
  public boolean mayReadTable() {
    return hasKeyword("from") || hasKeyword("table");
  }

  /** Returns why it is not one query that only reads and can run as it stands, if it is not. */
  Optional<String> fault() {
    int first = 0;
    while (text(first).equals("(")) {
      first++;
    }
    if (hasSymbol(";")) {
      return Optional.of("it is more than one statement");
    }
    if (!QUERIES.contains(keyword(first))) {
      return Optional.of("it is not a query");
    }
    if (positions().anyMatch(at -> keyword(at).equals("for") && LOCKS.contains(keyword(at + 1)))) {
      return Optional.of("it locks rows");
    }
    if (hasKeyword("with") && CHANGES.stream().anyMatch(this::hasKeyword)) {
      return Optional.of("it has a WITH that may change data");
    }
    if (hasKeyword("into")) {
      return Optional.of("it makes a table, with SELECT INTO");
    }
    if (positions().anyMatch(this::isParameter)) {
      return Optional.of("it has parameters in place of constants");
    }
    return Optional.empty();
  }

  private boolean isParameter(int at) {
    return tokens.get(at).type() == Token.Type.PARAMETER
        || (text(at).equals("$") && !text(at + 1).endsWith("$") && isName(at + 1));
  }

  /** Returns whether it runs SQL that is put together from strings. */
  boolean isDynamic() {
    return hasKeyword("execute");
  }

  /**
   * Returns whether an engine might cut it into other tokens, or read other names, and so find a
   * call where these tokens show none.
   *
   * @param backslashEscapes whether a backslash escapes a quote in every string
   */
  boolean isAmbiguous(boolean backslashEscapes) {
    return positions()
        .anyMatch(
            at -> {
              String text = text(at);
              return switch (tokens.get(at).type()) {
                case QUOTED_NAME ->
                    text.startsWith("`")
                        || (text(at - 1).equals("&") && keyword(at - 2).equals("u"));
                // A string that continues another has that one's rule for backslashes.
                case STRING -> text.contains("\\") && (backslashEscapes || isString(at - 1));
                case WORD -> text.chars().anyMatch(StatementText::isInvisible);
                case SYMBOL -> text.equals("$") || tokens.get(at).value().isEmpty();
                default -> false;
              };
            });
  }

  private static boolean isInvisible(int character) {
    return Character.isSpaceChar(character) || Character.getType(character) == Character.FORMAT;
  }

  /** Returns everything in it that could name something in a catalog. */
  Set<Mention> mentions() {
    Set<Mention> mentions = new LinkedHashSet<>();
    for (int at = 0; at < tokens.size(); at++) {
      if (isName(at)) {
        String name = name(at);
        mentions.add(new Mention(Mention.Kind.NAME, name));
        if (text(at + 1).equals("(")) {
          mentions.add(new Mention(Mention.Kind.CALL, name));
        } else if (text(at - 1).equals(".")) {
          mentions.add(new Mention(Mention.Kind.FIELD, name));
        }
      } else if (isString(at)) {
        mentions.add(new Mention(Mention.Kind.STRING, tokens.get(at).value()));
      } else if (isOperator(at) && !continuesOperator(at)) {
        StringBuilder run = new StringBuilder(text(at));
        for (int next = at + 1; continuesOperator(next); next++) {
          run.append(text(next));
        }
        mentions.add(new Mention(Mention.Kind.OPERATOR, run.toString()));
      }
    }
    return mentions;
  }

  private String name(int at) {
    if (tokens.get(at).type() == Token.Type.QUOTED_NAME) {
      return tokens.get(at).value();
    }
    // Engines fold only the ASCII letters of a name.
    StringBuilder name = new StringBuilder();
    text(at).chars().forEach(c -> name.append((char) (c < 128 ? Character.toLowerCase(c) : c)));
    return name.toString();
  }

  private boolean continuesOperator(int at) {
    return isOperator(at)
        && isOperator(at - 1)
        && tokens.get(at).span().start() == tokens.get(at - 1).span().end();
  }

  private boolean isOperator(int at) {
    return !text(at).isEmpty() && OPERATOR_CHARACTERS.indexOf(text(at).charAt(0)) >= 0;
  }

  private boolean isName(int at) {
    return is(at, Token.Type.WORD) || is(at, Token.Type.QUOTED_NAME);
  }

  private boolean isString(int at) {
    return is(at, Token.Type.STRING);
  }

  private boolean hasSymbol(String symbol) {
    return positions().anyMatch(at -> text(at).equals(symbol));
  }

  private boolean hasKeyword(String word) {
    return positions().anyMatch(at -> keyword(at).equals(word));
  }

  /** Returns a word in lower case, or nothing where it is not one or can only be a name. */
  private String keyword(int at) {
    return is(at, Token.Type.WORD) && !text(at - 1).equals(".")
        ? text(at).toLowerCase(Locale.ROOT)
        : "";
  }

  private boolean is(int at, Token.Type type) {
    return at >= 0 && at < tokens.size() && tokens.get(at).type() == type;
  }

  private String text(int at) {
    return at >= 0 && at < tokens.size() ? tokens.get(at).text() : "";
  }

  private IntStream positions() {
    return IntStream.range(0, tokens.size());
  }
}
