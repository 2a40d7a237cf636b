package dev.viewsmith.sql.query;

import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.TypeFamily;
import java.math.BigInteger;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Works out an expression's type as far as a rewrite needs it: which family, and how wide an
 * integer.
 */
public final class Types {
  private static final List<String> NUMBERS =
      List.of(
          "NULL",
          "TINYINT",
          "SMALLINT",
          "INTEGER",
          "BIGINT",
          "HUGEINT",
          "DECIMAL",
          "FLOAT",
          "DOUBLE");

  private Types() {}

  public static Optional<String> of(Star star, Expr expr) {
    return switch (expr.kind()) {
      case COLUMN -> Optional.of(star.typeOf(expr));
      case CAST -> Optional.of(expr.name());
      case TEXT -> Optional.of("VARCHAR");
      case LITERAL -> literal(expr.name());
      case BINARY -> "+-*/%".contains(expr.name()) ? widest(star, expr.args()) : Optional.empty();
      case CALL -> call(star, expr);
      case FORM ->
          expr.name().startsWith("CASE")
              ? widest(star, results(expr))
              : expr.name().matches("[+-] \\?") ? widest(star, expr.args()) : Optional.empty();
      case AGGREGATE, PARAMETER -> Optional.empty();
    };
  }

  public static TypeFamily family(Star star, Expr expr) {
    return of(star, expr).map(TypeFamily::of).orElse(TypeFamily.OTHER);
  }

  /** Returns whether PostgreSQL gives the sum of this expression as a BIGINT. */
  public static boolean sumsToBigint(Star star, Expr expr) {
    return of(star, expr).filter(List.of("TINYINT", "SMALLINT", "INTEGER")::contains).isPresent();
  }

  private static Optional<String> literal(String text) {
    if (text.matches("\\d+")) {
      return Optional.of(
          NUMBERS.get(
              new BigInteger(text).bitLength() < 32
                  ? 3
                  : new BigInteger(text).bitLength() < 64 ? 4 : 6));
    }
    return text.equals("NULL")
        ? Optional.of(text)
        : text.matches("[\\d.][\\d.E+-]*") ? Optional.of("DECIMAL") : Optional.empty();
  }

  private static Optional<String> call(Star star, Expr call) {
    return switch (call.name()) {
      case "abs", "coalesce", "nullif", "least", "greatest", "mod", "ifnull", "nvl" ->
          widest(star, call.args());
      case "length", "char_length" -> Optional.of("INTEGER");
      // Whichever type these have in an engine, a sum of their sums has it too.
      case "floor",
          "ceil",
          "ceiling",
          "round",
          "trunc",
          "sqrt",
          "exp",
          "ln",
          "log",
          "power",
          "pow" ->
          widest(star, call.args()).map(type -> "DECIMAL");
      default -> Optional.empty();
    };
  }

  private static List<Expr> results(Expr choice) {
    String[] pieces = choice.name().split("\\?", -1);
    return IntStream.range(0, choice.args().size())
        .filter(i -> pieces[i].matches(".*(THEN|ELSE) "))
        .mapToObj(choice::arg)
        .toList();
  }

  private static Optional<String> widest(Star star, List<Expr> operands) {
    IntSummaryStatistics ranks =
        operands.stream()
            .mapToInt(
                operand ->
                    of(star, operand)
                        .map(
                            type ->
                                NUMBERS.indexOf(
                                    type.replaceFirst("\\(.*", "")
                                        .replace("NUMERIC", "DECIMAL")
                                        .replace("REAL", "FLOAT")))
                        .orElse(-1))
            .summaryStatistics();
    return operands.isEmpty() || ranks.getMin() < 0
        ? Optional.empty()
        : Optional.of(NUMBERS.get(ranks.getMax()));
  }
}
