package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;

/** The steps under "Type Conversion: Functions" in PostgreSQL's manual. */
final class PostgresOverloads extends Overloads {
  private static final List<SqlType> NUMBERS =
      List.of(
          SqlTypes.SMALLINT,
          SqlTypes.INTEGER,
          SqlTypes.BIGINT,
          SqlTypes.NUMERIC,
          SqlTypes.REAL,
          SqlTypes.DOUBLE);
  private static final List<TypeFamily> TIMES =
      List.of(TypeFamily.DATE, TypeFamily.TIMESTAMP, TypeFamily.INSTANT);

  /** Returns a number type's place among those that are cast upwards without a word, or -1. */
  static int rank(SqlType type) {
    return NUMBERS.indexOf(type.is(TypeFamily.DECIMAL) ? SqlTypes.NUMERIC : type);
  }

  static boolean isText(SqlType type) {
    return type.is(TypeFamily.TEXT) || Types.isNamed(type, "citext", "name", "char");
  }

  @Override
  boolean mayCast(SqlType from, SqlType to) {
    if (rank(from) >= 0) {
      return rank(to) > rank(from)
          || (from.is(TypeFamily.INTEGER)
              && Types.isNamed(to, "oid", "regclass", "regtype", "regconfig"));
    }
    if (from.family().isTime()) {
      return TIMES.indexOf(to.family()) >= TIMES.indexOf(from.family());
    }
    if (isText(from)) {
      return to.is(TypeFamily.TEXT) || Types.isNamed(to, "name", "regclass");
    }
    if (Types.isNamed(from, "time") || Types.isInterval(from)) {
      return Types.isInterval(to) || (!Types.isInterval(from) && Types.isNamed(to, "timetz"));
    }
    // An enum is cast to nothing else, but its name may be written with or without its schema.
    return from instanceof SqlType.Named named
        && to instanceof SqlType.Named other
        && (named.equality() != Equality.IDENTICAL
            || named.is("bit")
            || other.is(named.name().get(named.name().size() - 1)));
  }

  @Override
  List<Signature> best(List<Signature> viable, List<SqlType> args) {
    List<Signature> exact =
        viable.stream()
            .filter(signature -> count(signature, args, Overloads::same) == args.size())
            .toList();
    if (!exact.isEmpty()) {
      return exact;
    }
    // An extension's type may have casts of its own, so none of its overloads can be ruled out.
    if (args.stream().anyMatch(arg -> arg instanceof SqlType.Named)
        && !viable.stream().allMatch(Signature::builtIn)) {
      return viable;
    }
    List<Signature> left = highest(viable, signature -> count(signature, args, Overloads::same));
    left =
        highest(
            left,
            signature ->
                count(
                    signature,
                    args,
                    (arg, parameter) -> same(arg, parameter) || isPreferredFor(arg, parameter)));
    for (int i = 0; i < args.size(); i++) {
      int at = i;
      if (args.get(at).equals(SqlTypes.UNTYPED)) {
        boolean numbers =
            left.stream().allMatch(signature -> signature.parameter(at).family().isNumber());
        left =
            highest(
                left,
                signature ->
                    same(signature.parameter(at), SqlTypes.TEXT)
                            || (numbers && signature.parameter(at).equals(SqlTypes.DOUBLE))
                        ? 1
                        : 0);
      }
    }
    return left;
  }

  private static boolean isPreferredFor(SqlType arg, SqlType parameter) {
    return (arg.family().isNumber() && parameter.equals(SqlTypes.DOUBLE))
        || (arg.family().isTime() && parameter.is(TypeFamily.INSTANT))
        || (isText(arg) && same(parameter, SqlTypes.TEXT));
  }
}
