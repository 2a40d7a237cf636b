package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Optional;

/** PostgreSQL's names for types. It also reads those of DuckDB's that stored plans hold. */
final class PostgresTypeNames extends TypeNames {
  /** The catalog's own "char" is not the standard's CHAR. */
  private static final List<String> ONE_BYTE = List.of("pg_catalog", "char");

  PostgresTypeNames(Dialect dialect) {
    super(dialect);
  }

  @Override
  SqlType read(List<String> name, List<Integer> modifiers) {
    return name.equals(ONE_BYTE)
        ? new SqlType.Named(name, modifiers, Equality.IDENTICAL)
        : super.read(name, modifiers);
  }

  @Override
  SqlType read(String printed) {
    return printed.equals("\"char\"") ? read(ONE_BYTE, List.of()) : super.read(printed);
  }

  @Override
  Optional<SqlType> own(String name, List<Integer> modifiers) {
    int length = modifiers.isEmpty() ? 0 : modifiers.get(0);
    return Optional.ofNullable(
        switch (name) {
          case "tinyint", "utinyint" -> SqlTypes.SMALLINT;
          case "hugeint", "ubigint" -> new SqlType.Decimal(38, 0);
          case "float" -> modifiers.isEmpty() ? SqlTypes.DOUBLE : null;
          case "varchar", "character varying", "char varying" ->
              new SqlType.Text(SqlType.Text.Form.VARYING, length, false);
          case "char", "character", "nchar" ->
              new SqlType.Text(SqlType.Text.Form.PADDED, Math.max(1, length), false);
          case "bpchar" -> new SqlType.Text(SqlType.Text.Form.PADDED, length, false);
          case "bit varying" -> named("varbit", modifiers);
          default -> null;
        });
  }

  @Override
  String whole(SqlType.Whole type) {
    int bits = Math.max(16, signedBits(type));
    return bits > 64 ? "NUMERIC(38,0)" : signed(bits);
  }

  @Override
  String decimal() {
    return "NUMERIC";
  }

  @Override
  String floating(SqlType.Floating type) {
    return type.bits() == 32 ? "REAL" : "DOUBLE PRECISION";
  }

  @Override
  String timestamp(SqlType.Timestamp type) {
    return (type.instant() ? "TIMESTAMPTZ" : "TIMESTAMP")
        + (type.precision() == 6 ? "" : "(" + type.precision() + ")");
  }

  @Override
  String text(SqlType.Text type) {
    String length = type.length() == 0 ? "" : "(" + type.length() + ")";
    return switch (type.form()) {
      case TEXT -> "TEXT";
      case VARYING -> "VARCHAR" + length;
      case PADDED -> length.isEmpty() ? "BPCHAR" : "CHAR" + length;
    };
  }
}
