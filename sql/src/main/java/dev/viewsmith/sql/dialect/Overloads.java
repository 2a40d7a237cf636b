package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * How an engine picks among a function's overloads. Where it cannot be followed, several are kept.
 */
class Overloads {
  /** Returns those of some overloads, which all take this many arguments, that might be picked. */
  final List<Signature> pick(List<Signature> overloads, List<SqlType> args) {
    List<Signature> viable =
        overloads.stream()
            .filter(signature -> count(signature, args, this::mayTake) == args.size())
            .toList();
    if (viable.isEmpty()) {
      // The engine may know a cast that viewsmith does not.
      return overloads;
    }
    return viable.size() == 1 || args.contains(SqlTypes.UNKNOWN) ? viable : best(viable, args);
  }

  /** Narrows down overloads that could all take some arguments, none of which is UNKNOWN. */
  List<Signature> best(List<Signature> viable, List<SqlType> args) {
    return viable;
  }

  /** Returns whether the engine may cast a value to another type, where neither is an array. */
  boolean mayCast(SqlType from, SqlType to) {
    return true;
  }

  private boolean mayTake(SqlType arg, SqlType parameter) {
    if (!arg.isKnown() || !parameter.isKnown() || same(arg, parameter)) {
      return true;
    }
    if (arg instanceof SqlType.Array from && parameter instanceof SqlType.Array to) {
      return mayTake(from.element(), to.element());
    }
    return parameter.equals(Signature.ANY_NAMED)
        ? arg instanceof SqlType.Named
        : mayCast(arg, parameter);
  }

  /** Returns whether two types differ at most in their lengths, digits or collations. */
  static boolean same(SqlType one, SqlType other) {
    if (one instanceof SqlType.Text left && other instanceof SqlType.Text right) {
      return left.form() == right.form();
    }
    if (one instanceof SqlType.Named left && other instanceof SqlType.Named right) {
      return left.name().equals(right.name());
    }
    if (one instanceof SqlType.Array left && other instanceof SqlType.Array right) {
      return same(left.element(), right.element());
    }
    if (one instanceof SqlType.Timestamp left && other instanceof SqlType.Timestamp right) {
      return left.instant() == right.instant() && (left.precision() > 6) == (right.precision() > 6);
    }
    return one.equals(other) || (one.is(TypeFamily.DECIMAL) && other.is(TypeFamily.DECIMAL));
  }

  /** Counts the arguments that pass a test together with their parameters. */
  static int count(Signature signature, List<SqlType> args, BiPredicate<SqlType, SqlType> test) {
    return (int)
        IntStream.range(0, args.size())
            .filter(i -> test.test(args.get(i), signature.parameter(i)))
            .count();
  }

  /** Keeps the overloads that score highest. */
  static List<Signature> highest(List<Signature> overloads, ToIntFunction<Signature> score) {
    int best = overloads.stream().mapToInt(score).max().orElse(0);
    return overloads.stream().filter(signature -> score.applyAsInt(signature) == best).toList();
  }
}
