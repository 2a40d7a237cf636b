package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names a column as Spark does, by printing its expression. Many functions print arguments that
 * they were not given, or another name, so only those that are known to print as written are named.
 */
record SparkColumnNames(Dialect dialect) {
  private static final Set<String> AS_WRITTEN =
      Set.of(
          "sum avg mean min max count count_if stddev stddev_samp stddev_pop variance var_samp var_pop bool_and bool_or coalesce nullif nvl least greatest abs upper lower length concat year quarter month day dayofweek hour minute to_date trunc date_trunc date_format"
              .split(" ", -1));
  private static final Map<Operator, String> SIGNS =
      Map.of(
          Operator.ADD,
          "+",
          Operator.SUBTRACT,
          "-",
          Operator.MULTIPLY,
          "*",
          Operator.DIVIDE,
          "/",
          Operator.REMAINDER,
          "%",
          Operator.EQUAL,
          "=",
          Operator.LESS,
          "<",
          Operator.AT_MOST,
          "<=",
          Operator.GREATER,
          ">",
          Operator.AT_LEAST,
          ">=");
  private static final Pattern PLAIN_NUMBER =
      Pattern.compile("(0|[1-9]\\d{0,8})|(0\\.\\d{1,6}|[1-9]\\d*\\.\\d+)");

  Optional<String> name(Expr expr) {
    return expr instanceof Expr.Cast cast && cast.value() instanceof Expr.Name column
        ? Optional.of(column.last().text())
        : print(expr);
  }

  private Optional<String> print(Expr expr) {
    if (expr instanceof Expr.Name name) {
      // A name of several parts may be a field of a struct, which is printed whole.
      return Optional.of(name.last().text()).filter(unused -> name.parts().size() <= 2);
    } else if (expr instanceof Expr.Literal literal) {
      return Optional.of(literal.kind() == Expr.Literal.Kind.NULL ? "NULL" : literal.value())
          .filter(
              text ->
                  literal.kind() != Expr.Literal.Kind.NUMBER
                      || PLAIN_NUMBER.matcher(text).matches());
    } else if (expr instanceof Expr.Call call) {
      return call(call.name(), "", call.args());
    } else if (expr instanceof Expr.Aggregate aggregate) {
      Optional<String> call =
          call(aggregate.name(), aggregate.distinct() ? "DISTINCT " : "", aggregate.values());
      Expr filter = aggregate.filter();
      return filter == null
          ? call
          : call.flatMap(text -> print(filter).map(test -> text + " FILTER (WHERE " + test + ")"));
    } else if (expr instanceof Expr.Cast cast) {
      // A typed literal and a cast of text are one node here, but Spark prints them in two ways.
      boolean plain =
          !cast.lenient()
              && cast.value().text().isEmpty()
              && cast.type().family().isNumber()
              && !cast.type().equals(SqlTypes.NUMERIC);
      return plain
          ? print(cast.value())
              .map(
                  value ->
                      "CAST("
                          + value
                          + " AS "
                          + (cast.type().equals(SqlTypes.INTEGER)
                              ? "INT"
                              : dialect.type(cast.type()))
                          + ")")
          : Optional.empty();
    } else if (expr instanceof Expr.Case choice && choice.subject() == null) {
      return printAll(choice.args()).map(parts -> choice(parts, choice.tests().size()));
    } else if (expr instanceof Expr.Operation operation
        && SIGNS.containsKey(operation.operator())) {
      // On dates, + and - become calls, and a name does not show whether it is a date.
      boolean unsure =
          (expr.is(Operator.ADD) || expr.is(Operator.SUBTRACT))
              && operation.args().stream().anyMatch(arg -> !isNumber(arg));
      return unsure
          ? Optional.empty()
          : printAll(operation.args())
              .map(
                  parts ->
                      "(" + String.join(" " + SIGNS.get(operation.operator()) + " ", parts) + ")");
    }
    return Optional.empty();
  }

  private static boolean isNumber(Expr expr) {
    String function =
        expr instanceof Expr.Call call
            ? call.name()
            : expr instanceof Expr.Aggregate aggregate ? aggregate.name() : "";
    return expr.number().isPresent()
        || expr.is(Operator.MULTIPLY)
        || expr.is(Operator.DIVIDE)
        || Set.of("sum", "count", "avg", "round").contains(function)
        || ((expr.is(Operator.ADD) || expr.is(Operator.SUBTRACT))
            && expr.args().stream().allMatch(SparkColumnNames::isNumber));
  }

  private static String choice(List<String> parts, int tests) {
    return IntStream.range(0, tests)
        .mapToObj(i -> " WHEN " + parts.get(i) + " THEN " + parts.get(tests + i))
        .collect(
            Collectors.joining(
                "",
                "CASE",
                parts.size() > 2 * tests ? " ELSE " + parts.get(2 * tests) + " END" : " END"));
  }

  private Optional<String> call(String name, String prefix, List<Expr> args) {
    List<Expr> shown =
        name.equals("count") && args.isEmpty()
            ? List.of(Exprs.ONE)
            : name.equals("round") && args.size() == 1 ? List.of(args.get(0), Exprs.ZERO) : args;
    String printed =
        name.equals("floor") || name.equals("ceil") ? name.toUpperCase(Locale.ROOT) : name;
    boolean known =
        AS_WRITTEN.contains(name)
            || name.equals("round")
            || (!printed.equals(name) && args.size() == 1);
    return known
        ? printAll(shown).map(parts -> printed + "(" + prefix + String.join(", ", parts) + ")")
        : Optional.empty();
  }

  private Optional<List<String>> printAll(List<Expr> exprs) {
    List<String> parts = exprs.stream().flatMap(expr -> print(expr).stream()).toList();
    return parts.size() == exprs.size() ? Optional.of(parts) : Optional.empty();
  }
}
