package dev.viewsmith.sql.type;

/** The usual types. */
public final class SqlTypes {
  public static final SqlType BOOLEAN = SqlType.Simple.BOOLEAN;
  public static final SqlType DATE = SqlType.Simple.DATE;
  public static final SqlType INTERVAL = SqlType.Simple.INTERVAL;
  public static final SqlType UNKNOWN = SqlType.Simple.UNKNOWN;
  public static final SqlType UNTYPED = SqlType.Simple.UNTYPED;
  public static final SqlType SMALLINT = new SqlType.Whole(16, true);
  public static final SqlType INTEGER = new SqlType.Whole(32, true);
  public static final SqlType BIGINT = new SqlType.Whole(64, true);
  public static final SqlType HUGEINT = new SqlType.Whole(128, true);
  public static final SqlType NUMERIC = new SqlType.Decimal(0, 0);
  public static final SqlType REAL = new SqlType.Floating(32);
  public static final SqlType DOUBLE = new SqlType.Floating(64);
  public static final SqlType TEXT = new SqlType.Text(SqlType.Text.Form.TEXT, 0, false);
  public static final SqlType VARCHAR = new SqlType.Text(SqlType.Text.Form.VARYING, 0, false);
  public static final SqlType TIMESTAMP = new SqlType.Timestamp(6, false);
  public static final SqlType INSTANT = new SqlType.Timestamp(6, true);

  private SqlTypes() {}
}
