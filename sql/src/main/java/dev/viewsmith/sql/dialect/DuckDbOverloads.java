package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.stream.IntStream;

/**
 * DuckDB picks the overload whose casts cost least, and the cost is mostly that of the target type.
 */
final class DuckDbOverloads extends Overloads {
  private static final List<SqlType> TARGETS =
      List.of(
          SqlTypes.BIGINT,
          SqlTypes.INTEGER,
          SqlTypes.HUGEINT,
          SqlTypes.DOUBLE,
          SqlTypes.NUMERIC,
          SqlTypes.TIMESTAMP);
  private static final int TO_ANY = 5;
  private static final int FROM_LITERAL = 20;
  private static final int TO_OTHER = 100;

  @Override
  boolean mayCast(SqlType from, SqlType to) {
    if (from instanceof SqlType.Whole narrow) {
      return to instanceof SqlType.Whole wide
          ? wide.bits() > narrow.bits() && (wide.signed() || !narrow.signed())
          : to.family().isNumber();
    }
    if (from.family().isNumber()) {
      return to.equals(SqlTypes.DOUBLE) || to.equals(SqlTypes.REAL);
    }
    if (from.family().isTime()) {
      return to.is(TypeFamily.INSTANT)
          || (to.is(TypeFamily.TIMESTAMP) && !from.is(TypeFamily.INSTANT));
    }
    return from instanceof SqlType.Named
        ? !to.family().isNumber()
        : from.is(TypeFamily.TEXT) && Types.isNamed(to, "json");
  }

  @Override
  List<Signature> best(List<Signature> viable, List<SqlType> args) {
    // A user's macro hides every function of its name.
    if (!viable.stream().allMatch(Signature::builtIn)
        || !args.stream().allMatch(DuckDbOverloads::hasKnownCosts)) {
      return viable;
    }
    return highest(
        viable,
        signature ->
            -IntStream.range(0, args.size())
                .map(i -> cost(args.get(i), signature.parameter(i)))
                .sum());
  }

  private static boolean hasKnownCosts(SqlType type) {
    return !(type instanceof SqlType.Named)
        && !(type instanceof SqlType.Array)
        && !(type instanceof SqlType.Whole whole && !whole.signed());
  }

  private static int cost(SqlType from, SqlType to) {
    if (same(from, to)) {
      return 0;
    }
    if (from.equals(SqlTypes.UNTYPED)) {
      return to.is(TypeFamily.TEXT) ? 1 : FROM_LITERAL;
    }
    if (!to.isKnown()) {
      return TO_ANY;
    }
    return TO_OTHER + (TARGETS.contains(to) ? TARGETS.indexOf(to) : TARGETS.size());
  }
}
