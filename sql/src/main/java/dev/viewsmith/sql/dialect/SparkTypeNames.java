package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Optional;

/** Spark's names for types. Its plain TIMESTAMP is an instant. */
final class SparkTypeNames extends TypeNames {
  SparkTypeNames(Dialect dialect) {
    super(dialect);
  }

  @Override
  SqlType read(List<String> name, List<Integer> modifiers) {
    return super.read(name.stream().map(BaseDialect::lowerAscii).toList(), modifiers);
  }

  @Override
  SqlType read(String printed) {
    String name = BaseDialect.lowerAscii(printed);
    int open = name.indexOf('<');
    if (open < 0) {
      int collation = name.indexOf(" collate ");
      return super.read(collation < 0 ? name : name.substring(0, collation));
    }
    if (name.startsWith("array<") && name.endsWith(">")) {
      return new SqlType.Array(read(name.substring(open + 1, name.length() - 1)));
    }
    // Nothing else would show that a member is an instant.
    return name.replace("timestamp_ntz", "").contains("timestamp")
        ? SqlTypes.UNKNOWN
        : named(name.substring(0, open), List.of());
  }

  @Override
  Optional<SqlType> own(String name, List<Integer> modifiers) {
    int digits = modifiers.isEmpty() ? 6 : modifiers.get(0);
    return Optional.ofNullable(
        switch (name) {
          case "tinyint", "byte" -> new SqlType.Whole(8, true);
          case "short" -> SqlTypes.SMALLINT;
          case "long" -> SqlTypes.BIGINT;
          case "string" -> SqlTypes.TEXT;
          case "timestamp", "timestamp_ltz", "timestamp with local time zone" ->
              new SqlType.Timestamp(digits, true);
          case "timestamp_ntz" -> new SqlType.Timestamp(digits, false);
          default -> null;
        });
  }

  @Override
  String whole(SqlType.Whole type) {
    return signedBits(type) > 64 ? "DECIMAL(38,0)" : signed(signedBits(type));
  }

  @Override
  String timestamp(SqlType.Timestamp type) {
    return type.instant() ? "TIMESTAMP" : "TIMESTAMP_NTZ";
  }

  @Override
  String text(SqlType.Text type) {
    return "STRING";
  }

  @Override
  String array(String element) {
    return "ARRAY<" + element + ">";
  }
}
