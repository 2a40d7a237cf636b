package dev.viewsmith.sql.type;

/** The kinds of SQL type that behave alike. */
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

  public boolean isNumber() {
    return this == INTEGER || this == DECIMAL || this == FLOAT;
  }

  public boolean isTime() {
    return this == DATE || this == TIMESTAMP || this == INSTANT;
  }
}
