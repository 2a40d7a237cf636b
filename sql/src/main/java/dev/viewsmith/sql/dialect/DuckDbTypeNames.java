package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Optional;

/** DuckDB's names for types. */
final class DuckDbTypeNames extends TypeNames {
  DuckDbTypeNames(Dialect dialect) {
    super(dialect);
  }

  @Override
  SqlType read(List<String> name, List<Integer> modifiers) {
    return super.read(name.stream().map(BaseDialect::lowerAscii).toList(), modifiers);
  }

  @Override
  SqlType read(String printed) {
    // Nothing else would show that a member is an instant.
    boolean members = printed.contains("(") || !printed.replace("[]", "").endsWith("ZONE");
    return members && printed.contains("WITH TIME ZONE") ? SqlTypes.UNKNOWN : super.read(printed);
  }

  @Override
  Optional<SqlType> own(String name, List<Integer> modifiers) {
    return Optional.ofNullable(
        switch (name) {
          case "tinyint", "int1" -> new SqlType.Whole(8, true);
          case "short", "int16" -> SqlTypes.SMALLINT;
          case "signed", "int32", "integral" -> SqlTypes.INTEGER;
          case "long", "int64", "oid" -> SqlTypes.BIGINT;
          case "hugeint", "int128" -> SqlTypes.HUGEINT;
          case "utinyint", "uint8" -> new SqlType.Whole(8, false);
          case "usmallint", "uint16" -> new SqlType.Whole(16, false);
          case "uinteger", "uint32" -> new SqlType.Whole(32, false);
          case "ubigint", "uint64" -> new SqlType.Whole(64, false);
          case "uhugeint", "uint128" -> new SqlType.Whole(128, false);
          case "logical" -> SqlTypes.BOOLEAN;
          case "string", "nvarchar" -> SqlTypes.TEXT;
          case "timestamp", "timestamp without time zone", "datetime", "timestamp_us" ->
              new SqlType.Timestamp(
                  modifiers.isEmpty() ? 6 : (modifiers.get(0) + 2) / 3 * 3, false);
          case "timestamp_s" -> new SqlType.Timestamp(0, false);
          case "timestamp_ms" -> new SqlType.Timestamp(3, false);
          case "timestamp_ns" -> new SqlType.Timestamp(9, false);
          case "timestamptz", "timestamp with time zone" -> SqlTypes.INSTANT;
          case "timestamptz_ns" -> new SqlType.Timestamp(9, true);
          case "bytea", "binary", "varbinary" -> named("blob", List.of());
          default -> null;
        });
  }

  @Override
  String whole(SqlType.Whole type) {
    return (type.signed() ? "" : "U") + signed(type.bits());
  }

  @Override
  String timestamp(SqlType.Timestamp type) {
    int digits = type.precision();
    if (type.instant()) {
      return digits > 6 ? "TIMESTAMPTZ_NS" : "TIMESTAMPTZ";
    }
    return digits == 0
        ? "TIMESTAMP_S"
        : digits <= 3 ? "TIMESTAMP_MS" : digits <= 6 ? "TIMESTAMP" : "TIMESTAMP_NS";
  }

  @Override
  String text(SqlType.Text type) {
    return "VARCHAR";
  }
}
