package dev.viewsmith.sql;

import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnalyticType;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.OrderByElement;

/** Reads calls of scalar, aggregate and window functions. */
public record CallReader(ExprReader reader) {
  /** The aggregates that views can store. */
  public static final Set<String> STORABLE = Set.of("count", "sum", "min", "max", "avg");

  private static final Set<String> OTHER_AGGREGATES =
      Set.of(
          "any_value",
          "approx_count_distinct",
          "array_agg",
          "bool_and",
          "bool_or",
          "corr",
          "first",
          "group_concat",
          "last",
          "list",
          "median",
          "mode",
          "quantile",
          "quantile_cont",
          "stddev",
          "stddev_pop",
          "stddev_samp",
          "string_agg",
          "var_pop",
          "var_samp",
          "variance");

  Expr function(Function call) {
    List<? extends Expression> parameters =
        call.getParameters() == null
            ? List.of()
            : call.getParameters() instanceof ParenthesedExpressionList<?> one
                ? List.of(one)
                : call.getParameters();
    // Whatever else a call can carry shows in its text.
    String bare =
        call.getName()
            + "("
            + (call.isDistinct() ? "DISTINCT " : "")
            + parameters.stream().map(Object::toString).collect(Collectors.joining(", "))
            + ")";
    if (!call.toString().equals(bare) || !call.getName().matches("\\w+")) {
      throw ExprReader.unknown(call);
    }
    return call(Words.fold(call.getName()), call.isDistinct(), parameters, call);
  }

  private Expr call(
      String name, boolean distinct, List<? extends Expression> parameters, Expression node) {
    if (name.equals("count")
        && !distinct
        && (parameters.isEmpty() || parameters.get(0).toString().equals("*"))) {
      return Expr.COUNT_ROWS;
    }
    if (parameters.stream().anyMatch(AllColumns.class::isInstance)) {
      throw ExprReader.unknown(node);
    }
    List<Expr> args = reader.readAll(parameters);
    if (STORABLE.contains(name) || OTHER_AGGREGATES.contains(name)) {
      if (STORABLE.contains(name) && args.size() != 1) {
        throw ExprReader.unknown(node);
      }
      return new Expr(Expr.Kind.AGGREGATE, name, distinct ? Expr.DISTINCT : "", args);
    }
    if (distinct) {
      throw ExprReader.unknown(node);
    }
    if (name.equals("date_trunc") && args.size() == 2 && args.get(0).kind() == Expr.Kind.TEXT) {
      return Expr.call(name, Expr.text(Words.fold(args.get(0).name())), args.get(1));
    }
    return new Expr(Expr.Kind.CALL, name, "", args);
  }

  Expr analytic(AnalyticExpression node) {
    String name = Words.fold(node.getName());
    if (!name.matches("\\w+")
        || node.getKeep() != null
        || node.getWindowName() != null
        || node.getFuncOrderBy() != null
        || node.getNullHandling() != null
        || node.isIgnoreNullsOutside()
        || node.getHavingClause() != null
        || node.getLimit() != null) {
      throw ExprReader.unknown(node);
    }
    List<Expression> parameters =
        Stream.of(node.getExpression(), node.getOffset(), node.getDefaultValue())
            .filter(Objects::nonNull)
            .toList();
    Expr call = call(name, node.isDistinct(), parameters, node);
    if (node.getType() == AnalyticType.FILTER_ONLY && STORABLE.contains(name)) {
      // These aggregates skip NULL, so a filter is the same as a CASE.
      Expr value = call.args().isEmpty() ? Expr.literal("1") : call.arg(0);
      return new Expr(
          Expr.Kind.AGGREGATE,
          name,
          call.qualifier(),
          List.of(
              Expr.form("CASE WHEN ? THEN ? END", reader.read(node.getFilterExpression()), value)));
    }
    if (node.getType() != AnalyticType.OVER
        || node.getFilterExpression() != null
        || node.isDistinct()) {
      throw ExprReader.unknown(node);
    }
    return window(node, call);
  }

  private Expr window(AnalyticExpression node, Expr call) {
    List<Expr> args = new ArrayList<>(call.args());
    List<String> clauses = new ArrayList<>();
    if (node.getPartitionExpressionList() != null && !node.getPartitionExpressionList().isEmpty()) {
      for (Expression key : node.getPartitionExpressionList()) {
        args.add(reader.read(key));
      }
      clauses.add("PARTITION BY " + ExprReader.holes(node.getPartitionExpressionList().size()));
    }
    if (node.getOrderByElements() != null && !node.getOrderByElements().isEmpty()) {
      node.getOrderByElements().forEach(key -> args.add(reader.read(key.getExpression())));
      clauses.add(
          node.getOrderByElements().stream()
              .map(key -> "?" + direction(key))
              .collect(Collectors.joining(", ", "ORDER BY ", "")));
    }
    if (node.getWindowElement() != null) {
      String frame = node.getWindowElement().toString().strip().replaceAll("\\s+", " ");
      if (!frame.matches(
          "(ROWS|RANGE)( (BETWEEN|UNBOUNDED|PRECEDING|FOLLOWING|CURRENT|ROW|AND|\\d+))+")) {
        throw ExprReader.unknown(node);
      }
      clauses.add(frame);
    }
    String arguments = call.equals(Expr.COUNT_ROWS) ? "*" : ExprReader.holes(call.args().size());
    return Expr.form(
        call.name() + "(" + arguments + ") OVER (" + String.join(" ", clauses) + ")", args);
  }

  /** Returns whether an expression calls a window function anywhere. */
  public static boolean hasWindow(Expr expr) {
    return isWindow(expr) || expr.args().stream().anyMatch(CallReader::hasWindow);
  }

  public static boolean isWindow(Expr expr) {
    return expr.kind() == Expr.Kind.FORM && expr.name().contains(") OVER (");
  }

  /** Returns what follows a sort key, such as " DESC NULLS LAST". */
  public static String direction(OrderByElement key) {
    if (key.getWithFill() != null || key.isMysqlWithRollup()) {
      throw ExprReader.unknown(key);
    }
    return (key.isAsc() ? "" : " DESC")
        + (key.getNullOrdering() == null
            ? ""
            : " " + key.getNullOrdering().name().replace('_', ' '));
  }
}
