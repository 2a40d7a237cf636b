package dev.viewsmith.sql.type;

import java.util.List;
import java.util.OptionalInt;

/** An SQL type, in no engine's spelling. */
public sealed interface SqlType {
  /** The types that have no parameters. */
  enum Simple implements SqlType {
    BOOLEAN,
    DATE,
    INTERVAL,
    /** A quoted literal, NULL or a parameter, which takes the type that its place asks for. */
    UNTYPED,
    /** A type that viewsmith cannot tell. */
    UNKNOWN
  }

  /** An integer. */
  record Whole(int bits, boolean signed) implements SqlType {}

  /** An exact number. A precision of 0 means that neither it nor the scale is stated. */
  record Decimal(int precision, int scale) implements SqlType {}

  /** A binary floating-point number. */
  record Floating(int bits) implements SqlType {}

  /**
   * Text.
   *
   * @param length the most characters, or 0 for any number
   * @param folded whether it can equal other text, as under a collation that ignores case
   */
  record Text(Form form, int length, boolean folded) implements SqlType {
    /** TEXT, VARCHAR and CHAR, which PostgreSQL tells apart. */
    public enum Form {
      TEXT,
      VARYING,
      PADDED
    }
  }

  /**
   * A time on a wall clock, or an instant.
   *
   * @param precision the digits after the second
   */
  record Timestamp(int precision, boolean instant) implements SqlType {}

  /** An array or list. */
  record Array(SqlType element) implements SqlType {}

  /**
   * Any other type, by the engine's name for it: a uuid, an enum, money or JSON.
   *
   * @param name its schema if it has one, and its name, in the case in which the engine keeps them
   * @param modifiers the numbers in parentheses after the name
   */
  record Named(List<String> name, List<Integer> modifiers, Equality equality) implements SqlType {
    public Named {
      name = List.copyOf(name);
      modifiers = List.copyOf(modifiers);
    }

    public boolean is(String simpleName) {
      return name.get(name.size() - 1).equalsIgnoreCase(simpleName);
    }
  }

  default TypeFamily family() {
    if (this instanceof Whole) {
      return TypeFamily.INTEGER;
    }
    if (this instanceof Decimal) {
      return TypeFamily.DECIMAL;
    }
    if (this instanceof Floating) {
      return TypeFamily.FLOAT;
    }
    if (this instanceof Text) {
      return TypeFamily.TEXT;
    }
    if (this instanceof Timestamp time) {
      return time.instant() ? TypeFamily.INSTANT : TypeFamily.TIMESTAMP;
    }
    return equals(Simple.BOOLEAN)
        ? TypeFamily.BOOLEAN
        : equals(Simple.DATE) ? TypeFamily.DATE : TypeFamily.OTHER;
  }

  default boolean is(TypeFamily family) {
    return family() == family;
  }

  default boolean isKnown() {
    return !equals(Simple.UNKNOWN) && !equals(Simple.UNTYPED);
  }

  /** Returns how alike two equal values of this type are. */
  default Equality equality() {
    if (this instanceof Text text) {
      return text.folded() || (text.form() == Text.Form.PADDED && text.length() == 0)
          ? Equality.FOLDED
          : Equality.IDENTICAL;
    }
    if (this instanceof Array array) {
      return array.element().equality();
    }
    if (this instanceof Floating || equals(SqlTypes.NUMERIC) || equals(Simple.UNKNOWN)) {
      return Equality.SAME_VALUE;
    }
    return equals(Simple.INTERVAL) ? Equality.FOLDED : Equality.IDENTICAL;
  }

  /** Returns the bytes of one value, or nothing where they must be measured. */
  default OptionalInt width() {
    if (this instanceof Whole whole) {
      return OptionalInt.of(whole.bits() / 8);
    }
    if (this instanceof Floating floating) {
      return OptionalInt.of(floating.bits() / 8);
    }
    if (this instanceof Decimal decimal) {
      return OptionalInt.of(decimal.precision() > 0 && decimal.precision() <= 18 ? 8 : 16);
    }
    if (this instanceof Named named && named.is("uuid")) {
      return OptionalInt.of(16);
    }
    return switch (family()) {
      case BOOLEAN -> OptionalInt.of(1);
      case DATE -> OptionalInt.of(4);
      case TIMESTAMP, INSTANT -> OptionalInt.of(8);
      default -> OptionalInt.empty();
    };
  }
}
