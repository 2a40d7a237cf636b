package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads and writes one engine's names for types. What it writes reads back as the same type. */
abstract class TypeNames {
  private static final Pattern WORD = Pattern.compile("[a-z_][a-z0-9_]*");
  private static final Pattern FIELDS =
      Pattern.compile(
          "interval (year|month|day|hour|minute|second)( to (month|hour|minute|second))?");
  private static final Pattern MODIFIERS = Pattern.compile("-?\\d{1,9}(, ?-?\\d{1,9})*");

  /** These names say too little to be a type without the members that follow them. */
  private static final Set<String> COMPOUND =
      Set.of("enum", "struct", "map", "union", "array", "row");

  private final Dialect dialect;

  TypeNames(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Returns the type that only this engine calls by a name, or that it takes the name to mean. */
  abstract Optional<SqlType> own(String name, List<Integer> modifiers);

  abstract String whole(SqlType.Whole type);

  abstract String timestamp(SqlType.Timestamp type);

  abstract String text(SqlType.Text type);

  String floating(SqlType.Floating type) {
    return type.bits() == 32 ? "FLOAT" : "DOUBLE";
  }

  String decimal() {
    return "DECIMAL";
  }

  String array(String element) {
    return element + "[]";
  }

  SqlType read(List<String> name, List<Integer> modifiers) {
    String last = name.get(name.size() - 1);
    boolean builtIn = name.size() == 1 || (name.size() == 2 && name.get(0).equals("pg_catalog"));
    return builtIn
        ? own(last, modifiers)
            .or(() -> standard(last, modifiers))
            .orElseGet(() -> named(last, modifiers))
        : new SqlType.Named(name, modifiers, PortableTypes.equality(last));
  }

  static SqlType named(String name, List<Integer> modifiers) {
    return new SqlType.Named(
        List.of(name),
        modifiers,
        name.equals("timetz") ? Equality.SAME_VALUE : PortableTypes.equality(name));
  }

  private static Optional<SqlType> standard(String name, List<Integer> modifiers) {
    return Optional.ofNullable(
        switch (name) {
          case "smallint", "int2" -> SqlTypes.SMALLINT;
          case "integer", "int", "int4" -> SqlTypes.INTEGER;
          case "bigint", "int8" -> SqlTypes.BIGINT;
          case "decimal", "numeric", "dec" ->
              modifiers.isEmpty()
                  ? SqlTypes.NUMERIC
                  : new SqlType.Decimal(
                      modifiers.get(0), modifiers.size() > 1 ? modifiers.get(1) : 0);
          case "real", "float4" -> SqlTypes.REAL;
          case "float" ->
              !modifiers.isEmpty() && modifiers.get(0) > 24 ? SqlTypes.DOUBLE : SqlTypes.REAL;
          case "double", "double precision", "float8" -> SqlTypes.DOUBLE;
          case "boolean", "bool" -> SqlTypes.BOOLEAN;
          case "date" -> SqlTypes.DATE;
          case "interval" -> modifiers.isEmpty() ? SqlTypes.INTERVAL : null;
          case "timestamp", "timestamp without time zone" ->
              new SqlType.Timestamp(modifiers.isEmpty() ? 6 : modifiers.get(0), false);
          case "timestamptz", "timestamp with time zone" ->
              new SqlType.Timestamp(modifiers.isEmpty() ? 6 : modifiers.get(0), true);
          case "time without time zone" -> named("time", modifiers);
          case "time with time zone" -> named("timetz", modifiers);
          case "text",
              "varchar",
              "char",
              "character",
              "character varying",
              "char varying",
              "bpchar" ->
              SqlTypes.TEXT;
          default -> null;
        });
  }

  /** Reads a name as the engine's catalog prints it. */
  SqlType read(String printed) {
    if (printed.endsWith("[]")) {
      return new SqlType.Array(read(printed.substring(0, printed.length() - 2)));
    }
    if (printed.endsWith("]")) {
      return named("array", List.of());
    }
    List<String> name = new ArrayList<>();
    List<Integer> modifiers = new ArrayList<>();
    StringBuilder part = new StringBuilder();
    boolean quoted = false;
    int at = 0;
    while (at < printed.length()) {
      char next = printed.charAt(at++);
      if (next == '"' && quoted && printed.startsWith("\"", at)) {
        part.append(printed.charAt(at++));
      } else if (next == '"') {
        quoted = !quoted;
      } else if (quoted) {
        part.append(next);
      } else if (next == '.') {
        name.add(part.toString());
        part.setLength(0);
      } else if (next == '(') {
        int end = Math.max(at, printed.lastIndexOf(')'));
        String inside = printed.substring(at, end);
        if (MODIFIERS.matcher(inside).matches()) {
          Arrays.stream(inside.split(",", -1))
              .forEach(number -> modifiers.add(Integer.parseInt(number.strip())));
        }
        at = end + 1;
      } else {
        part.append(Character.toLowerCase(next));
      }
    }
    name.add(part.toString());
    return read(name, modifiers);
  }

  SqlType read(ExactType exact) {
    return withEquality(read(exact.name()), exact.equality());
  }

  private static SqlType withEquality(SqlType type, Equality equality) {
    if (type instanceof SqlType.Text text) {
      return new SqlType.Text(text.form(), text.length(), equality == Equality.FOLDED);
    }
    if (type instanceof SqlType.Array array) {
      return new SqlType.Array(withEquality(array.element(), equality));
    }
    return type instanceof SqlType.Named named
        ? new SqlType.Named(named.name(), named.modifiers(), equality)
        : type;
  }

  String write(SqlType type) {
    if (type instanceof SqlType.Whole whole) {
      return whole(whole);
    } else if (type instanceof SqlType.Decimal decimal) {
      return decimal()
          + (decimal.precision() == 0
              ? ""
              : "(" + decimal.precision() + "," + decimal.scale() + ")");
    } else if (type instanceof SqlType.Floating floating) {
      return floating(floating);
    } else if (type instanceof SqlType.Text text) {
      return text(text);
    } else if (type instanceof SqlType.Timestamp timestamp) {
      return timestamp(timestamp);
    } else if (type instanceof SqlType.Array array) {
      return array(write(array.element()));
    } else if (type instanceof SqlType.Named named) {
      return write(named);
    } else if (type.isKnown()) {
      return type.toString();
    }
    throw new Declined(Cause.TYPE, "viewsmith cannot tell the type of a value");
  }

  private String write(SqlType.Named type) {
    String first = type.name().get(0);
    if (type.name().size() == 1 && COMPOUND.contains(first)) {
      throw new Declined(Cause.TYPE, "viewsmith cannot write a type of the kind " + first);
    }
    // Quotes would change the meaning of the names that are keywords, such as BIT and INTERVAL.
    boolean bare =
        type.name().size() == 1
            && (WORD.matcher(first).matches() || FIELDS.matcher(first).matches())
            && !dialect.lexicon().reserved().contains(first);
    return (bare
            ? first.toUpperCase(Locale.ROOT)
            : type.name().stream().map(dialect::name).collect(Collectors.joining(".")))
        + (type.modifiers().isEmpty()
            ? ""
            : type.modifiers().stream()
                .map(String::valueOf)
                .collect(Collectors.joining(",", "(", ")")));
  }

  /** Returns the usual name of a signed integer. */
  static String signed(int bits) {
    return switch (bits) {
      case 8 -> "TINYINT";
      case 16 -> "SMALLINT";
      case 32 -> "INTEGER";
      case 64 -> "BIGINT";
      default -> "HUGEINT";
    };
  }

  /** Returns the bits of the narrowest signed integer that holds an integer's values. */
  static int signedBits(SqlType.Whole type) {
    return type.signed() ? type.bits() : 2 * type.bits();
  }
}
