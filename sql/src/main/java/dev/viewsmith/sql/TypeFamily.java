package dev.viewsmith.sql;

import java.util.OptionalInt;

/** The kinds of SQL type that behave alike. Types are named as DuckDB names them. */
public enum TypeFamily {
  INTEGER,
  DECIMAL,
  FLOAT,
  BOOLEAN,
  DATE,
  TIMESTAMP,
  INSTANT,
  TEXT,
  OTHER;

  /** What an engine spends on a text value beside its characters: a length or an offset. */
  public static final int TEXT_OVERHEAD = 4;

  public static TypeFamily of(String type) {
    return switch (type.replaceAll("\\(.*\\)", "")) {
      case "TINYINT",
          "SMALLINT",
          "INTEGER",
          "BIGINT",
          "HUGEINT",
          "UTINYINT",
          "USMALLINT",
          "UINTEGER",
          "UBIGINT",
          "UHUGEINT" ->
          INTEGER;
      case "DECIMAL", "NUMERIC" -> DECIMAL;
      case "FLOAT", "REAL", "DOUBLE" -> FLOAT;
      case "BOOLEAN" -> BOOLEAN;
      case "DATE" -> DATE;
      case "TIMESTAMP", "TIMESTAMP_S", "TIMESTAMP_MS", "TIMESTAMP_NS" -> TIMESTAMP;
      case "TIMESTAMPTZ", "TIMESTAMP WITH TIME ZONE" -> INSTANT;
      case "VARCHAR", "TEXT", "STRING" -> TEXT;
      default -> OTHER;
    };
  }

  /** Returns the bytes of one value, or nothing where they must be measured. */
  public static OptionalInt width(String type) {
    return switch (of(type)) {
      case TEXT, OTHER -> type.equals("UUID") ? OptionalInt.of(16) : OptionalInt.empty();
      case BOOLEAN -> OptionalInt.of(1);
      case DATE -> OptionalInt.of(4);
      case TIMESTAMP, INSTANT -> OptionalInt.of(8);
      case DECIMAL -> OptionalInt.of(type.matches("\\w+\\((\\d|1[0-8]),.*") ? 8 : 16);
      case INTEGER, FLOAT ->
          OptionalInt.of(
              switch (type.replaceFirst("^U", "")) {
                case "TINYINT" -> 1;
                case "SMALLINT" -> 2;
                case "INTEGER", "FLOAT", "REAL" -> 4;
                case "HUGEINT" -> 16;
                default -> 8;
              });
    };
  }

  public boolean isNumber() {
    return this == INTEGER || this == DECIMAL || this == FLOAT;
  }

  public boolean isTime() {
    return this == DATE || this == TIMESTAMP || this == INSTANT;
  }
}
