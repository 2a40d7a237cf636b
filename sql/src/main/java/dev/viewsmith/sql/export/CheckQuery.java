package dev.viewsmith.sql.export;

import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.AggregateFunction;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The query that tells for each view whether it is in step with the tables. It compares counts,
 * sums, minima and maxima group by group. Levels and values that depend on more than the row are
 * left out, since they may differ with no change to the data.
 */
final class CheckQuery {
  /** Twice the most by which one addition in single precision rounds, as a share of its result. */
  private static final String SINGLE_ROUNDING = "1.2e-7";

  /** The same in double precision. */
  private static final String DOUBLE_ROUNDING = "2.3e-16";

  private final ViewSet views;
  private final Star star;
  private final Typing typing;
  private final ViewSql viewSql;

  private CheckQuery(ViewSet views) {
    this.views = views;
    star = views.star();
    typing = star.typing();
    viewSql = new ViewSql(views);
  }

  /**
   * Returns a query with the columns view_name and in_step, if there are any views. None of a
   * cube's views is in step while one of its guards is broken.
   */
  static Optional<String> of(List<ViewSet> cubes) {
    List<String> parts = new ArrayList<>();
    int places = 0;
    for (ViewSet cube : cubes.stream().filter(each -> !each.views().isEmpty()).toList()) {
      parts.add(new CheckQuery(cube).sql(places));
      places += cube.views().size();
    }
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "SELECT view_name, in_step FROM (\n"
                + String.join("\nUNION ALL\n", parts)
                + "\n) AS checks\nORDER BY place");
  }

  /** Returns the query for one cube, whose views' places start at a number. */
  private String sql(int firstPlace) {
    SqlWriter sql = SqlWriter.quoting(star.dialect());
    List<String> breaches =
        Stream.concat(
                JoinGuards.of(views, sql).stream().map(Ddl.Guard::breaches),
                star.dialect().ddl().restrictions(new Lineages(views, sql).tables()).stream())
            .map(query -> "SELECT 1 AS breach FROM (" + query + ") AS guard")
            .toList();
    String verdicts =
        IntStream.range(0, views.views().size())
            .mapToObj(
                place -> sql.write(verdict(views.views().get(place), firstPlace + place), "  "))
            .collect(Collectors.joining("\n  UNION ALL\n  "));
    return "SELECT place, view_name, faults"
        + (breaches.isEmpty() ? "" : " + breaches")
        + " = 0 AS in_step\nFROM (\n  "
        + verdicts
        + "\n) AS verdicts"
        + (breaches.isEmpty()
            ? ""
            : "\nCROSS JOIN (SELECT count(*) AS breaches FROM (\n  "
                + String.join("\n  UNION ALL\n  ", breaches)
                + "\n) AS broken) AS guards");
  }

  private Select verdict(ViewSet.Built view, int place) {
    return Select.of(
        List.of(
            new Select.Item(Exprs.number(place), "place"),
            new Select.Item(Exprs.text(view.name()), "view_name"),
            new Select.Item(Exprs.COUNT_ROWS, "faults")),
        List.of(Select.Source.of(Relation.Derived.of(differences(view)), "differences")),
        List.of(),
        List.of());
  }

  /** A value in a group of the view, and in that group of the facts. */
  private record Pair(Expr stored, Expr fresh) {}

  /**
   * Returns the groups that differ. The view's groups and the facts' are grouped once more by all
   * that must be equal, so each must come twice. Unlike a join, that matches NULL with NULL in
   * every engine.
   */
  private Select differences(ViewSet.Built view) {
    List<Pair> levels =
        Arrays.stream(view.levels().levels())
            .filter(star::isFixed)
            .mapToObj(level -> new Pair(viewSql.levelColumn(level), star.levels().get(level)))
            .toList();
    List<Expr.Aggregate> compared =
        view.stored().stream().map(ViewSet.Stored::aggregate).filter(this::isComparable).toList();
    List<Pair> pairs = new ArrayList<>(levels);
    compared.stream().filter(part -> !isRounded(part)).forEach(part -> pairs.add(pair(view, part)));
    List<Expr> keys = IntStream.range(0, pairs.size()).mapToObj(CheckQuery::column).toList();
    List<Expr> faults =
        new ArrayList<>(List.of(Exprs.COUNT_ROWS.op(Operator.NOT_EQUAL, Exprs.number(2))));
    for (Expr.Aggregate sum : compared.stream().filter(this::isRounded).toList()) {
      faults.add(differs(column(pairs.size()), column(pairs.size() + 1)));
      pairs.add(pair(view, sum));
      pairs.add(new Pair(Exprs.ZERO, slack(sum)));
    }
    List<Expr> fresh = pairs.stream().map(Pair::fresh).toList();
    Relation both =
        Relation.Derived.of(
            grouped(fresh, levels.size(), star.from(fresh)),
            grouped(
                pairs.stream().map(Pair::stored).toList(),
                levels.size(),
                List.of(Select.Source.of(views.relation(view.name()), ""))));
    return new Select(
        false,
        List.of(new Select.Item(Exprs.COUNT_ROWS, "sides")),
        List.of(Select.Source.of(both, "sides")),
        List.of(),
        keys,
        Exprs.op(Operator.OR, faults),
        null,
        List.of());
  }

  private Pair pair(ViewSet.Built view, Expr.Aggregate part) {
    return new Pair(viewSql.rolledUp(view, part), AggregateFunctions.fromFacts(part, typing));
  }

  private static Select grouped(List<Expr> values, int keys, List<Select.Source> from) {
    return Select.of(
        IntStream.range(0, values.size())
            .mapToObj(i -> new Select.Item(values.get(i), name(i)))
            .toList(),
        from,
        List.of(),
        values.subList(0, keys));
  }

  private static String name(int place) {
    return "viewsmith_" + place;
  }

  private static Expr column(int place) {
    return new Expr.Column("", name(place), SqlTypes.UNKNOWN);
  }

  /** A sum of an unknown type may be rounded, or may be no number, so no one test would fit it. */
  private boolean isComparable(Expr.Aggregate part) {
    boolean repeatable =
        part.name().equals("count")
            || (part.name().equals("sum") && typing.typeOf(part).isKnown())
            || AggregateFunctions.of(part).filter(AggregateFunction::ignoresRepeats).isPresent();
    return repeatable && typing.volatility(AggregateFunctions.value(part)) == Volatility.IMMUTABLE;
  }

  private boolean isRounded(Expr.Aggregate part) {
    return part.name().equals("sum") && typing.typeOf(part).is(TypeFamily.FLOAT);
  }

  /**
   * Returns the most by which two orders of adding up the same floating-point numbers can differ.
   */
  private Expr slack(Expr.Aggregate sum) {
    Expr value = AggregateFunctions.value(sum);
    Expr rounding =
        new Expr.Literal(
            Expr.Literal.Kind.NUMBER,
            typing.typeOf(sum).equals(SqlTypes.REAL) ? SINGLE_ROUNDING : DOUBLE_ROUNDING);
    // The added one keeps the product from an underflow, which some engines take for an error.
    Expr size =
        Exprs.ONE.op(
            Operator.ADD, Exprs.aggregate("sum", Exprs.call("abs", value.cast(SqlTypes.DOUBLE))));
    return size.op(Operator.MULTIPLY, rounding)
        .op(Operator.MULTIPLY, Exprs.aggregate("count", value));
  }

  /**
   * NaN equals itself and ranks above all numbers, so only a strict test keeps it and infinity from
   * passing for near.
   */
  private static Expr differs(Expr sum, Expr slack) {
    Expr low = Exprs.aggregate("min", sum);
    Expr high = Exprs.aggregate("max", sum);
    Expr far = high.op(Operator.SUBTRACT, low).op(Operator.AT_LEAST, Exprs.aggregate("max", slack));
    return Exprs.aggregate("count", sum)
        .op(Operator.EQUAL, Exprs.ONE)
        .op(Operator.OR, low.op(Operator.NOT_EQUAL, high).op(Operator.AND, far));
  }
}
