package dev.viewsmith.sql.write;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;

/** How operators are written, and how tightly they bind in every engine. */
final class Spellings {
  /**
   * From the loosest to the tightest. Engines disagree on where OTHER stands, so it gets
   * parentheses.
   */
  enum Strength {
    OR,
    AND,
    NOT,
    PREDICATE,
    OTHER,
    SUM,
    PRODUCT,
    SIGN,
    ENCLOSED
  }

  private Spellings() {}

  static Strength strength(Expr expr) {
    if (expr instanceof Expr.Quantified) {
      return Strength.PREDICATE;
    }
    if (!(expr instanceof Expr.Operation operation)) {
      return expr instanceof Expr.Collate ? Strength.OTHER : Strength.ENCLOSED;
    }
    return switch (operation.operator()) {
      case OR -> Strength.OR;
      case AND -> Strength.AND;
      case NOT -> Strength.NOT;
      case ADD, SUBTRACT -> Strength.SUM;
      case MULTIPLY, DIVIDE, DIVIDE_WHOLE, REMAINDER -> Strength.PRODUCT;
      case NEGATE -> Strength.SIGN;
      case POSITION, TRIM_BOTH, TRIM_LEADING, TRIM_TRAILING, SUBSCRIPT, ARRAY, ROW ->
          Strength.ENCLOSED;
      default ->
          operation.operator().group() == Operator.Group.OTHER
              ? Strength.OTHER
              : Strength.PREDICATE;
    };
  }

  static String of(Operator operator) {
    return switch (operator) {
      case EQUAL -> "=";
      case NOT_EQUAL -> "<>";
      case LESS -> "<";
      case AT_MOST -> "<=";
      case GREATER -> ">";
      case AT_LEAST -> ">=";
      case IS_DISTINCT -> "IS DISTINCT FROM";
      case IS_NOT_DISTINCT -> "IS NOT DISTINCT FROM";
      case SIMILAR -> "SIMILAR TO";
      case MATCHES -> "~";
      case NOT_MATCHES -> "!~";
      case MATCHES_ANY_CASE -> "~*";
      case NOT_MATCHES_ANY_CASE -> "!~*";
      case CONTAINS -> "@>";
      case CONTAINED -> "<@";
      case OVERLAPS -> "&&";
      case HAS_KEY -> "?";
      case HAS_ANY_KEY -> "?|";
      case HAS_ALL_KEYS -> "?&";
      case ADD -> "+";
      case SUBTRACT, NEGATE -> "-";
      case MULTIPLY -> "*";
      case DIVIDE -> "/";
      case DIVIDE_WHOLE -> "//";
      case REMAINDER -> "%";
      case CARET -> "^";
      case BIT_AND -> "&";
      case BIT_OR -> "|";
      case SHIFT_LEFT -> "<<";
      case SHIFT_RIGHT -> ">>";
      case CONCAT -> "||";
      case JSON_FIELD -> "->";
      case JSON_FIELD_TEXT -> "->>";
      case JSON_PATH -> "#>";
      case JSON_PATH_TEXT -> "#>>";
      case TRIM_BOTH -> "BOTH";
      case TRIM_LEADING -> "LEADING";
      case TRIM_TRAILING -> "TRAILING";
      default -> words(operator);
    };
  }

  /** Returns a constant whose name is its keywords. */
  static String words(Enum<?> constant) {
    return constant.name().replace('_', ' ');
  }
}
