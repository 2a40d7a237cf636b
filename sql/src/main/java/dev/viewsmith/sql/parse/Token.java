package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Span;
import java.util.Set;

/**
 * One word, name, constant or sign of a statement.
 *
 * @param text its characters as they were written
 * @param value what it stands for: text or a name without quotes and escapes, and a parameter
 *     without its sign
 */
public record Token(Type type, String text, String value, Span span) {
  /** The kinds of token. */
  public enum Type {
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    PARAMETER,
    /** An operator or punctuation. With an empty value it is something that cannot be read. */
    SYMBOL
  }

  /** Returns whether it is this symbol, or this word in any case and without quotes. */
  public boolean is(String wordOrSymbol) {
    return key().equals(Keywords.lower(wordOrSymbol));
  }

  /** Returns a word in lower case or a symbol, and for any other token the empty text. */
  String key() {
    return type == Type.WORD || type == Type.SYMBOL ? Keywords.lower(value) : "";
  }

  boolean isIn(Set<String> wordsOrSymbols) {
    return wordsOrSymbols.contains(key());
  }

  boolean isName() {
    return type == Type.WORD || type == Type.QUOTED_NAME;
  }

  /** Returns whether it is an unclosed quote, a number with a suffix, or the like. */
  boolean isFlawed() {
    return type == Type.SYMBOL && value.isEmpty();
  }
}
