package dev.viewsmith.sql.query;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.Aggregates;
import dev.viewsmith.sql.CallReader;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.TypeFamily;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Puts one query in terms of levels and stored aggregates, and so learns which of those it needs.
 */
public final class Matching {
  /**
   * The table names of columns that stand for a level, and for a stored aggregate. Their names are
   * positions.
   */
  static final String LEVEL = "#level";

  static final String STORED = "#stored";

  private final Star star;
  private final Set<String> lossy;
  private final Predicate<Expr> canStore;
  private final Select original;
  private final RollUp rollUp;
  private final Set<Integer> used = new TreeSet<>();
  private final List<Expr> stored = new ArrayList<>();
  private final TimeMatcher times;
  private final Map<Expr, Expr> keys = new HashMap<>();
  private final Select translated;

  /**
   * Matches a query, or declines it.
   *
   * @param lossy the joins in which some fact rows find no match
   * @param canStore which sums, counts, minima and maxima a view may be taken to hold
   */
  public Matching(
      Star star, Set<String> lossy, Dialect dialect, Predicate<Expr> canStore, Select query) {
    this.star = star;
    this.lossy = lossy;
    this.canStore = canStore;
    original = query.innermost();
    rollUp = new RollUp(star, dialect);
    times = new TimeMatcher(star, this::level, used);
    translated = translate();
  }

  /** Returns the smallest view that can answer the query. */
  public View view() {
    return star.cube().levels().close(View.of(used.stream().mapToInt(level -> level).toArray()));
  }

  /** Returns the aggregates that the view must store. */
  public List<Expr> stored() {
    return List.copyOf(stored);
  }

  /** Returns the innermost query over the columns {@link #LEVEL} and {@link #STORED}. */
  public Select translated() {
    return translated;
  }

  public boolean assumedZone() {
    return times.assumedZone;
  }

  private Select translate() {
    List<Expr> grouped =
        original.aggregates()
            ? original.keys()
            : original.items().stream()
                .map(Select.Item::expr)
                .filter(expr -> !CallReader.hasWindow(expr))
                .toList();
    if (!original.aggregates() && grouped.size() < original.items().size()) {
      throw new Declined("it ranks single rows, which views do not hold");
    }
    grouped.forEach(key -> keys.put(key, row(key)));
    if (original.groups().stream().anyMatch(Select::isGroupingSet)
        && new HashSet<>(keys.values()).size() < keys.size()) {
      throw new Declined("two keys of its grouping sets are one column of a view");
    }
    List<Select.Item> items =
        original.items().stream()
            .map(item -> new Select.Item(group(item.expr()), item.alias()))
            .toList();
    List<Expr> where = new ArrayList<>(original.where().stream().map(this::row).toList());
    for (Star.Link link : star.links()) {
      boolean implied =
          star.links().stream()
                  .anyMatch(
                      other ->
                          original.matched().contains(other.name())
                              && other.parents().contains(link.name()))
              || original.where().stream().anyMatch(condition -> rejectsUnmatched(condition, link));
      if (original.matched().contains(link.name()) && lossy.contains(link.name()) && !implied) {
        where.add(flag(link));
      }
    }
    return new Select(
        original.distinct(),
        items,
        Set.of(),
        where,
        original.grouped(),
        original.groups().stream().map(this::grouping).toList(),
        original.having() == null ? null : group(original.having()),
        original.order().stream()
            .map(sort -> new Select.Sort(group(sort.key()), sort.direction()))
            .toList(),
        original.tail(),
        null,
        null);
  }

  /** A plain comparison of a joined column is never true where the join found no row. */
  private boolean rejectsUnmatched(Expr condition, Star.Link link) {
    boolean compares =
        (condition.kind() == Expr.Kind.BINARY && condition.name().matches("[<>]=?|=|<>|I?LIKE"))
            || condition.name().startsWith("? IN (");
    return compares
        && condition.arg(0).kind() == Expr.Kind.COLUMN
        && condition.arg(0).qualifier().equals(link.name())
        && star.levels().contains(condition.arg(0));
  }

  private Expr grouping(Expr group) {
    return Select.isGroupingSet(group)
        ? group.mapArgs(this::grouping)
        : requireNonNull(keys.get(group));
  }

  private Expr level(int level) {
    used.add(level);
    return Expr.column(LEVEL, String.valueOf(level));
  }

  private Expr flag(Star.Link link) {
    int level = star.levels().indexOf(link.matched());
    if (level < 0) {
      throw new Declined(
          "it drops the facts that have no row in "
              + link.table().name()
              + ", and no view marks those. Add it to the workload and advise again");
    }
    return level(level);
  }

  /** Translates a value of one fact row. */
  private Expr row(Expr expr) {
    if (!expr.contains(Expr.Kind.COLUMN) && !expr.contains(Expr.Kind.AGGREGATE)) {
      return expr;
    }
    if (expr.kind() == Expr.Kind.AGGREGATE || CallReader.isWindow(expr)) {
      throw new Declined("it has an aggregate where a single row's value belongs");
    }
    // A level is a timestamp in every engine, so time levels are matched by what they mean and not
    // by their text.
    int level = star.levels().indexOf(expr);
    if (level >= 0 && !(star.cube().levels().get(level) instanceof Level.OfTime)) {
      return level(level);
    }
    return times
        .match(expr)
        .orElseGet(() -> expr.kind() == Expr.Kind.COLUMN ? column(expr) : expr.mapArgs(this::row));
  }

  /** Finds a column that is no level through its day, or through the other side of its join. */
  private Expr column(Expr column) {
    Optional<Expr> day =
        Types.family(star, column) == TypeFamily.DATE
            ? times.match(column.cast("DATE")).map(cast -> cast.arg(0))
            : Optional.empty();
    return day.or(
            () ->
                star.links().stream()
                    .flatMap(
                        link ->
                            link.keys().stream().flatMap(key -> across(link, key, column).stream()))
                    .findFirst())
        .orElseThrow(
            () ->
                times
                    .advice(column)
                    .map(Declined::new)
                    .orElseGet(
                        () ->
                            new Declined(
                                "it uses the column "
                                    + column
                                    + ", which is not a level of the cube",
                                column)));
  }

  private Optional<Expr> across(Star.Link link, Expr key, Expr column) {
    int side = key.args().indexOf(column);
    int level = side < 0 ? -1 : star.levels().indexOf(key.arg(1 - side));
    if (level < 0 || key.contains(Expr.Kind.CAST)) {
      return Optional.empty();
    }
    String type = star.typeOf(column);
    boolean sameType = type.equals(star.typeOf(key.arg(1 - side)));
    boolean always = original.matched().contains(link.name()) || !lossy.contains(link.name());
    if ((!sameType
            && !(TypeFamily.of(type) == TypeFamily.INTEGER
                && Types.family(star, key.arg(1 - side)) == TypeFamily.INTEGER))
        || (side == 0 && !always)) {
      return Optional.empty();
    }
    Expr other = sameType ? level(level) : level(level).cast(type);
    return Optional.of(always ? other : Expr.form("CASE WHEN ? THEN ? END", flag(link), other));
  }

  /** Translates a value of one group. */
  private Expr group(Expr expr) {
    Expr key = keys.get(expr);
    if (key != null) {
      return key;
    }
    if (expr.kind() == Expr.Kind.COLUMN) {
      throw new Declined("it uses " + expr + " without grouping by it");
    }
    if (expr.is(Expr.Kind.BINARY, "/")
        && rollUp.dialect() == Dialect.POSTGRES
        && !star.fact().parts().isEmpty()) {
      checkDivision(expr);
    }
    return expr.kind() == Expr.Kind.AGGREGATE ? aggregate(expr) : expr.mapArgs(this::group);
  }

  /**
   * A file does not say how wide PostgreSQL's copy of an integer is, and that decides whether its
   * sum divides as an integer.
   */
  private void checkDivision(Expr division) {
    boolean whole =
        division.args().stream()
            .allMatch(
                side ->
                    !side.toString().matches(".*(\\d\\.\\d|DOUBLE|DECIMAL|NUMERIC|FLOAT).*")
                        && side.find(Expr.Kind.AGGREGATE).stream()
                            .allMatch(
                                each ->
                                    each.name().equals("count")
                                        || (!each.name().equals("avg")
                                            && Types.family(star, each.arg(0))
                                                == TypeFamily.INTEGER)));
    if (whole
        && division.find(Expr.Kind.AGGREGATE).stream()
            .anyMatch(each -> each.name().equals("sum") && each.contains(Expr.Kind.COLUMN))) {
      throw new Declined(
          "how PostgreSQL divides this sum depends on a column's type there. Multiply it by 1.0, or"
              + " advise on the database itself");
    }
  }

  private Expr aggregate(Expr aggregate) {
    if (!CallReader.STORABLE.contains(aggregate.name())) {
      throw new Declined(aggregate + " cannot be put together from the groups of a view");
    }
    if (aggregate.isDistinct() && !Aggregates.rollsUp(aggregate)) {
      return aggregate.mapArgs(this::row);
    }
    boolean countsRows =
        aggregate.name().equals("count")
            && (aggregate.args().isEmpty()
                || (aggregate.arg(0).name().matches("\\d+")
                    && aggregate.arg(0).kind() == Expr.Kind.LITERAL));
    return rollUp.of(
        countsRows ? Expr.COUNT_ROWS : aggregate,
        part ->
            part.equals(Expr.COUNT_ROWS) || (isStorable(part.arg(0)) && canStore.test(part))
                ? store(part)
                : fromLevels(part));
  }

  private boolean isStorable(Expr value) {
    boolean zoned =
        value.kind() != Expr.Kind.COLUMN
            && value.find(Expr.Kind.COLUMN).stream()
                .anyMatch(column -> Types.family(star, column) == TypeFamily.INSTANT);
    // A view computes the value for every row, also for those that the query's filter keeps from
    // failing.
    boolean guarded =
        (!original.where().isEmpty() || !original.matched().isEmpty())
            && (Functions.canFail(value)
                || value.find(Expr.Kind.CAST).stream()
                    .anyMatch(
                        cast ->
                            Types.family(star, cast.arg(0)) == TypeFamily.TEXT
                                && cast.contains(Expr.Kind.COLUMN)));
    return value.contains(Expr.Kind.COLUMN)
        && !value.contains(Expr.Kind.AGGREGATE)
        && !Functions.varies(value)
        && !zoned
        && !guarded;
  }

  private Expr store(Expr part) {
    if (!stored.contains(part)) {
      stored.add(part);
    }
    return Expr.column(STORED, String.valueOf(stored.indexOf(part)));
  }

  /** A view's row stands for as many facts as it counts. */
  private Expr fromLevels(Expr part) {
    Expr value;
    try {
      value = row(part.arg(0));
    } catch (Declined e) {
      throw new Declined(
          isStorable(part.arg(0))
              ? "no view stores "
                  + part
                  + ". Add it to the workload or the measures, and advise again"
              : "a view cannot store "
                  + part
                  + ", because it could fail on rows that the query leaves out, or depends on a"
                  + " parameter, the clock or the time zone");
    }
    return switch (part.name()) {
      case "count" ->
          Expr.form(
              "CASE WHEN ? THEN ? END", Expr.form("? IS NOT NULL", value), store(Expr.COUNT_ROWS));
      case "sum" -> widened(part.arg(0), value).op("*", store(Expr.COUNT_ROWS));
      default -> value;
    };
  }

  private Expr widened(Expr original, Expr value) {
    if (original.contains(Expr.Kind.PARAMETER)) {
      return value;
    }
    if (!Types.family(star, original).isNumber()
        || Types.of(star, original).filter(List.of("FLOAT", "REAL")::contains).isPresent()) {
      throw new Declined("viewsmith cannot weight " + original + " by a view's counts");
    }
    boolean wide =
        Types.of(star, original).filter("BIGINT"::equals).isPresent()
            && (rollUp.dialect() == Dialect.POSTGRES || !RollUp.divides(original));
    return wide ? value.cast("HUGEINT") : value;
  }
}
