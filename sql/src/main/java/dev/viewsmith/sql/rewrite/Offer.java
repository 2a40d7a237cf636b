package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns that a view has, or that one could be given. */
public final class Offer {
  /** The relation of a view's columns, until the view has its alias. */
  static final String VIEW = Input.ID + "view";

  /** Names the column of an aggregate, if there is to be one. */
  interface Storage {
    /** A {@code risky} aggregate could fail on rows that its query does not compute it for. */
    Optional<String> column(Expr.Aggregate part, boolean risky);
  }

  final Star star;
  final Set<String> lossy;
  final View levels;
  final Relation.Named relation;

  /**
   * Whether it stands for a view yet to be chosen, so that a query may show what it needs without
   * being runnable.
   */
  final boolean planning;

  private final List<String> levelNames;
  private final Map<Expr, Integer> byExpression;
  private final Set<String> columnNames;
  private final Storage storage;
  private final Map<String, Expr.Aggregate> stored = new ConcurrentHashMap<>();

  private Offer(
      Star star,
      Set<String> lossy,
      View levels,
      Relation.Named relation,
      boolean planning,
      List<String> levelNames,
      Set<String> columnNames,
      Storage storage) {
    this.star = star;
    this.lossy = lossy;
    this.levels = levels;
    this.relation = relation;
    this.planning = planning;
    this.levelNames = levelNames;
    this.columnNames = columnNames;
    this.storage = storage;
    byExpression =
        Arrays.stream(levels.levels())
            .filter(star::isFixed)
            .boxed()
            .collect(Collectors.toMap(star.levels()::get, level -> level, Math::min));
  }

  static Offer of(ViewSet views, ViewSet.Built view) {
    List<String> levelNames = ViewSet.levelColumns(views.star().cube().levels());
    Set<String> columns =
        Stream.concat(
                Arrays.stream(view.levels().levels()).mapToObj(levelNames::get),
                view.stored().stream().map(ViewSet.Stored::name))
            .map(Words::fold)
            .collect(Collectors.toSet());
    return new Offer(
        views.star(),
        views.lossy(),
        view.levels(),
        views.relation(view.name()),
        false,
        levelNames,
        columns,
        (part, risky) -> view.column(part));
  }

  /**
   * Offers every level, and aggregates yet to be stored.
   *
   * @param certain those that are stored whatever queries ask
   * @param allowed which others may be
   */
  public static Offer ofAll(
      Star star,
      Set<String> lossy,
      Set<Expr.Aggregate> certain,
      Predicate<Expr.Aggregate> allowed) {
    Map<Expr.Aggregate, String> names = new HashMap<>();
    Levels levels = star.cube().levels();
    return new Offer(
        star,
        lossy,
        levels.finest(),
        Relation.Named.of(null, "view"),
        true,
        ViewSet.levelColumns(levels),
        Set.of(),
        (part, risky) -> {
          if (!part.equals(Exprs.COUNT_ROWS)
              && !certain.contains(part)
              && (risky || !allowed.test(part))) {
            return Optional.empty();
          }
          synchronized (names) {
            return Optional.of(names.computeIfAbsent(part, unused -> Input.ID + names.size()));
          }
        });
  }

  public Offer withLevels(View others) {
    return new Offer(star, lossy, others, relation, planning, levelNames, columnNames, storage);
  }

  /**
   * Returns it without the aggregates that hold a condition, whose constants would be part of them.
   */
  Offer withPlainAggregates() {
    return new Offer(
        star,
        lossy,
        levels,
        relation,
        planning,
        levelNames,
        columnNames,
        (part, risky) ->
            part.contains(Expr.Case.class) ? Optional.empty() : storage.column(part, risky));
  }

  /** Returns the column of the level that is exactly this expression. */
  Optional<Expr> level(Expr expr) {
    return Optional.ofNullable(byExpression.get(expr)).map(this::level);
  }

  Expr level(int level) {
    return new Expr.Column(
        VIEW,
        levelNames.get(level),
        star.cube().levels().get(level) instanceof Level.OfTime
            ? SqlTypes.TIMESTAMP
            : star.typing().typeOf(star.levels().get(level)));
  }

  /** Returns the names of the view's columns, in lower case. */
  Set<String> columnNames() {
    return columnNames;
  }

  /** Returns the levels that are functions of the row alone. */
  Collection<Integer> fixedLevels() {
    return byExpression.values();
  }

  /** Returns the levels that join several conditions with AND, the longest first. */
  List<Expr> conjunctions() {
    return fixedLevels().stream()
        .sorted()
        .map(star.levels()::get)
        .filter(level -> level.is(Operator.AND))
        .sorted(Comparator.comparingInt(level -> -level.args().size()))
        .toList();
  }

  /** Returns the number of the level that a column is, or -1. */
  public int levelOf(Expr.Column column) {
    return column.relation().equals(VIEW) ? levelNames.indexOf(column.name()) : -1;
  }

  /** Returns the column that holds a part of an aggregate. */
  Optional<Expr> stored(Expr.Aggregate part, boolean risky) {
    Optional<String> name = storage.column(part, risky);
    name.ifPresent(column -> stored.put(column, part));
    return name.map(column -> new Expr.Column(VIEW, column, SqlTypes.UNKNOWN));
  }

  /** Returns the aggregate that a column holds, once it has been asked for. */
  Optional<Expr.Aggregate> storedIn(Expr.Column column) {
    return Optional.ofNullable(column.relation().equals(VIEW) ? stored.get(column.name()) : null);
  }
}
