package dev.viewsmith.sql.type;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the names by which plans, sketch states and results call types. They are DuckDB's. */
public final class PortableTypes {
  private static final Pattern DECIMAL =
      Pattern.compile("(?:DECIMAL|NUMERIC)(?:\\((\\d{1,4}), ?(\\d{1,4})\\))?");
  private static final List<String> INTEGERS =
      List.of("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT");
  private static final Set<String> IDENTICAL =
      Set.of("UUID", "MONEY", "BLOB", "BYTEA", "BINARY", "TIME", "INET", "JSON", "BIT", "ENUM");

  private PortableTypes() {}

  public static SqlType read(String name) {
    Matcher decimal = DECIMAL.matcher(name);
    if (decimal.matches()) {
      return decimal.group(1) == null
          ? SqlTypes.NUMERIC
          : new SqlType.Decimal(
              Integer.parseInt(decimal.group(1)), Integer.parseInt(decimal.group(2)));
    }
    boolean unsigned = name.startsWith("U");
    int integer = INTEGERS.indexOf(unsigned ? name.substring(1) : name);
    if (integer >= 0) {
      return new SqlType.Whole(8 << integer, !unsigned);
    }
    if (name.endsWith("[]")) {
      return new SqlType.Array(read(name.substring(0, name.length() - 2)));
    }
    String plain = name.contains("(") ? name.substring(0, name.indexOf('(')) : name;
    return switch (plain) {
      case "FLOAT", "REAL" -> SqlTypes.REAL;
      case "DOUBLE" -> SqlTypes.DOUBLE;
      case "BOOLEAN" -> SqlTypes.BOOLEAN;
      case "DATE" -> SqlTypes.DATE;
      case "INTERVAL" -> SqlTypes.INTERVAL;
      case "TIMESTAMP" -> SqlTypes.TIMESTAMP;
      case "TIMESTAMP_S" -> new SqlType.Timestamp(0, false);
      case "TIMESTAMP_MS" -> new SqlType.Timestamp(3, false);
      case "TIMESTAMP_NS" -> new SqlType.Timestamp(9, false);
      case "TIMESTAMPTZ", "TIMESTAMP WITH TIME ZONE" -> SqlTypes.INSTANT;
      case "VARCHAR", "TEXT", "STRING" -> SqlTypes.TEXT;
      default ->
          new SqlType.Named(List.of(plain.toLowerCase(Locale.ROOT)), List.of(), equality(plain));
    };
  }

  /** Returns the equality of a type of which only the name is known. */
  public static Equality equality(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    if (upper.equals("CITEXT")
        || upper.startsWith("STRING COLLATE")
        || upper.startsWith("INTERVAL")) {
      return Equality.FOLDED;
    }
    return IDENTICAL.contains(upper) ? Equality.IDENTICAL : Equality.SAME_VALUE;
  }
}
