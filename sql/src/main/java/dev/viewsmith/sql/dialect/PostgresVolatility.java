package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.dialect.TypeRules.Typed;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * In PostgreSQL, a session's styles and locale also decide how some values are read and printed.
 */
final class PostgresVolatility extends VolatilityRules {
  /** The parts of a pattern that name a zone, or ask for the session's language. */
  private static final Pattern SESSION_FIELDS = Pattern.compile("tm|tz|of");

  /** A date is printed as its midnight in the session's zone, which a change of clocks may skip. */
  private static final Pattern CLOCK_FIELDS = Pattern.compile("hh|mi|ss");

  /** The other letters of a number's pattern stand for the locale's signs. */
  private static final Pattern PLAIN_DIGITS = Pattern.compile("(fm)?[09.,% ]*");

  PostgresVolatility(TypeRules types, FunctionList functions) {
    super(types, functions);
  }

  @Override
  boolean isFixedCall(String name, List<Typed> args) {
    if (args.isEmpty()) {
      return false;
    }
    SqlType first = args.get(0).type();
    Optional<String> pattern = args.get(args.size() - 1).expr().text().map(BaseDialect::lowerAscii);
    boolean plain = pattern.filter(text -> !SESSION_FIELDS.matcher(text).find()).isPresent();
    return switch (name) {
      case "to_char" ->
          first.family().isNumber()
              ? pattern.filter(PLAIN_DIGITS.asMatchPredicate()).isPresent()
              : plain
                  && (first.is(TypeFamily.TIMESTAMP)
                      || (first.is(TypeFamily.DATE)
                          && !CLOCK_FIELDS.matcher(pattern.orElseThrow()).find()));
      case "to_date" -> plain && (first.is(TypeFamily.TEXT) || first.equals(SqlTypes.UNTYPED));
      case "concat", "concat_ws" -> args.stream().allMatch(arg -> converts(arg, SqlTypes.TEXT));
      case "date_trunc" -> args.size() == 3 && args.get(1).type().is(TypeFamily.INSTANT);
      default -> super.isFixedCall(name, args);
    };
  }

  @Override
  boolean isFixedCast(Typed value, SqlType target) {
    SqlType from = Types.element(value.type());
    SqlType to = Types.element(target);
    if (Overloads.same(from, to)
        || (from instanceof SqlType.Named && Types.isNamed(to, "json", "jsonb"))) {
      return true;
    }
    if (Types.isNamed(from, "money") || Types.isNamed(to, "money")) {
      return false;
    }
    if (PostgresOverloads.isText(to)) {
      return printsAlike(from);
    }
    if (PostgresOverloads.isText(from) || !from.isKnown()) {
      return to.family().isNumber()
          || to.equals(SqlTypes.BOOLEAN)
          || Types.isNamed(to, "uuid", "json", "jsonb", "inet", "bytea");
    }
    // Any other name may be a domain over an instant.
    return !(to instanceof SqlType.Named)
        || Types.isNamed(to, "time", "bit")
        || Types.isInterval(to);
  }

  /** Of the types that viewsmith has no rules for, the catalog calls only enums IDENTICAL. */
  private static boolean printsAlike(SqlType type) {
    if (type instanceof SqlType.Named) {
      return PostgresOverloads.isText(type)
          || Types.isNamed(type, "jsonb")
          || (type.equality() == Equality.IDENTICAL && !Types.isNamed(type, "bytea"));
    }
    return Types.isExact(type) || type.is(TypeFamily.TEXT) || type.equals(SqlTypes.BOOLEAN);
  }
}
