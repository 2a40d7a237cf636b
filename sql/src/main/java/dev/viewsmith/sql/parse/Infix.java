package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.dialect.Lexicon;
import dev.viewsmith.sql.ir.Operator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An operator that follows an operand, with how tightly it binds.
 *
 * @param operator what it means, or null where the tree has no form for it
 */
record Infix(Level level, @Nullable Operator operator) {
  /** From the loosest to the tightest. Each engine uses some of them. */
  enum Level {
    OR,
    AND,
    NOT,
    /** IS, and in Spark also IN, BETWEEN and LIKE. */
    IS,
    COMPARISON,
    /** IN, BETWEEN and LIKE. */
    MATCH,
    /** All of PostgreSQL's operators that have no level of their own. */
    OTHER,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    SHIFT,
    SUM,
    PRODUCT,
    POWER,
    ZONE,
    COLLATE,
    SIGN,
    PRIMARY;

    boolean isBelow(Level other) {
      return compareTo(other) < 0;
    }

    Level tighter() {
      return LEVELS.get(LEVELS.indexOf(this) + 1);
    }
  }

  private static final List<Level> LEVELS = List.of(Level.values());
  private static final Set<String> MATCHES = Keywords.words("between in like ilike");
  private static final Set<String> NO_OPERATORS = Keywords.words("( ) [ ] { } , ; . : :: := =>");

  /** Returns the operator that comes next, if one does. */
  static @Nullable Infix at(Cursor in, Lexicon lexicon) {
    Token token = in.peek();
    if (token.type() == Token.Type.WORD) {
      return word(in, lexicon.hiveOperators());
    }
    if (token.type() != Token.Type.SYMBOL || in.atEnd() || token.isIn(NO_OPERATORS)) {
      return null;
    }
    return switch (token.key()) {
      case "=", "==" -> new Infix(Level.COMPARISON, Operator.EQUAL);
      case "<>", "!=" -> new Infix(Level.COMPARISON, Operator.NOT_EQUAL);
      case "<" -> new Infix(Level.COMPARISON, Operator.LESS);
      case "<=" -> new Infix(Level.COMPARISON, Operator.AT_MOST);
      case ">" -> new Infix(Level.COMPARISON, Operator.GREATER);
      case ">=" -> new Infix(Level.COMPARISON, Operator.AT_LEAST);
      case "+" -> new Infix(Level.SUM, Operator.ADD);
      case "-" -> new Infix(Level.SUM, Operator.SUBTRACT);
      case "*" -> new Infix(Level.PRODUCT, Operator.MULTIPLY);
      case "/" -> new Infix(Level.PRODUCT, Operator.DIVIDE);
      case "%" -> new Infix(Level.PRODUCT, Operator.REMAINDER);
      default -> lexicon.hiveOperators() ? hiveSymbol(token.key()) : postgresSymbol(token.key());
    };
  }

  private static @Nullable Infix word(Cursor in, boolean hive) {
    String word = in.peek(in.at("not") ? 1 : 0).key();
    if (MATCHES.contains(word)
        || (hive
            ? word.equals("rlike") || word.equals("regexp")
            : word.equals("similar") || word.equals("glob"))) {
      return new Infix(hive ? Level.IS : Level.MATCH, null);
    }
    return switch (in.peek().key()) {
      case "or" -> new Infix(Level.OR, Operator.OR);
      case "and" -> new Infix(Level.AND, Operator.AND);
      case "is" -> new Infix(Level.IS, null);
      case "isnull", "notnull" -> hive ? null : new Infix(Level.IS, null);
      case "overlaps" -> hive ? null : new Infix(Level.OTHER, null);
      case "div" -> hive ? new Infix(Level.PRODUCT, Operator.DIVIDE_WHOLE) : null;
      case "at" ->
          in.at("at", "time", "zone") ? new Infix(Level.ZONE, Operator.AT_TIME_ZONE) : null;
      case "collate" -> new Infix(Level.COLLATE, null);
      default -> null;
    };
  }

  private static Infix hiveSymbol(String symbol) {
    return switch (symbol) {
      case "<=>" -> new Infix(Level.COMPARISON, Operator.IS_NOT_DISTINCT);
      case "|" -> new Infix(Level.BIT_OR, Operator.BIT_OR);
      case "^" -> new Infix(Level.BIT_XOR, Operator.CARET);
      case "&" -> new Infix(Level.BIT_AND, Operator.BIT_AND);
      case "<<" -> new Infix(Level.SHIFT, Operator.SHIFT_LEFT);
      case ">>" -> new Infix(Level.SHIFT, Operator.SHIFT_RIGHT);
      case "||" -> new Infix(Level.SUM, Operator.CONCAT);
      default -> new Infix(Level.OTHER, null);
    };
  }

  private static Infix postgresSymbol(String symbol) {
    return switch (symbol) {
      case "//" -> new Infix(Level.PRODUCT, Operator.DIVIDE_WHOLE);
      case "^" -> new Infix(Level.POWER, Operator.CARET);
      default -> new Infix(Level.OTHER, other(symbol));
    };
  }

  private static @Nullable Operator other(String symbol) {
    return switch (symbol) {
      case "||" -> Operator.CONCAT;
      case "&" -> Operator.BIT_AND;
      case "|" -> Operator.BIT_OR;
      case "<<" -> Operator.SHIFT_LEFT;
      case ">>" -> Operator.SHIFT_RIGHT;
      case "~" -> Operator.MATCHES;
      case "!~" -> Operator.NOT_MATCHES;
      case "~*" -> Operator.MATCHES_ANY_CASE;
      case "!~*" -> Operator.NOT_MATCHES_ANY_CASE;
      case "@>" -> Operator.CONTAINS;
      case "<@" -> Operator.CONTAINED;
      case "&&" -> Operator.OVERLAPS;
      case "?" -> Operator.HAS_KEY;
      case "?|" -> Operator.HAS_ANY_KEY;
      case "?&" -> Operator.HAS_ALL_KEYS;
      case "->" -> Operator.JSON_FIELD;
      case "->>" -> Operator.JSON_FIELD_TEXT;
      case "#>" -> Operator.JSON_PATH;
      case "#>>" -> Operator.JSON_PATH_TEXT;
      default -> null;
    };
  }
}
