package dev.viewsmith.sql.bind;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.Measure;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A cube whose names are bound to its tables' columns, for one engine. A column's relation is the
 * fact table's name or a join's.
 */
public final class Star {
  private final Cube cube;
  private final List<Table> described;
  private final List<Table> tables;
  private final EngineNotes notes;
  private final Dialect home;
  private final Dialect dialect;
  private final Table fact;
  private final CubeNames names;
  private final NormalForms forms;
  private final Typing typing;
  private final List<Link> links = new ArrayList<>();
  private final List<Expr> levels = new ArrayList<>();
  private final Map<String, Expr> measures = new LinkedHashMap<>();

  /**
   * Takes a table for each location that the star has, and any others that its queries may read.
   */
  public Star(Cube cube, List<Table> tables) {
    this(cube, tables, EngineNotes.NONE);
  }

  public Star(Cube cube, List<Table> tables, EngineNotes notes) {
    this(cube, tables, notes, Dialects.of(cube));
  }

  private Star(Cube cube, List<Table> tables, EngineNotes notes, Dialect dialect) {
    this.cube = cube;
    described = List.copyOf(tables);
    Set<String> own =
        Stream.concat(Stream.of(cube.fact()), cube.joins().stream().map(Join::table))
            .map(TableRef::location)
            .collect(Collectors.toSet());
    this.tables = described.stream().filter(table -> own.contains(table.location())).toList();
    this.notes = notes;
    this.dialect = dialect;
    home = Dialects.of(cube);
    fact = tableAt(tables, cube.fact().location());
    names = new CubeNames(fact, home);
    cube.joins().forEach(join -> names.add(join.name(), tableAt(tables, join.table().location())));
    Dialect reader = dialect.readerFor(home);
    forms =
        new NormalForms(
            reader, reader.typing(reader.equals(home) ? notes.functions() : List.of(), Map.of()));
    Map<Expr, SqlType> known = new HashMap<>();
    if (isHome()) {
      notes
          .types()
          .forEach(
              (sql, type) -> noted(sql).ifPresent(expr -> known.put(expr, home.readType(type))));
    }
    typing = dialect.typing(isHome() ? notes.functions() : List.of(), known);
    orderLinks(
        cube.joins().stream()
            .map(join -> within("Join '" + join.name() + "'", () -> link(join)))
            .toList());
    for (int i = 0; i < cube.levels().size(); i++) {
      Level level = cube.levels().get(i);
      levels.add(within("Level '" + level.name() + "'", () -> define(level)));
    }
    for (Measure measure : cube.measures()) {
      measures.put(
          measure.name(), within("Measure '" + measure.name() + "'", () -> define(measure)));
    }
  }

  /** Returns the same star with its levels as another engine computes them. */
  public Star in(Dialect other) {
    return other.equals(dialect) ? this : new Star(cube, described, notes, other);
  }

  public Star withLevels(Levels others) {
    return new Star(cube.withLevels(others), described, notes, dialect);
  }

  /** Returns this star with some of its descriptions replaced, each by its location. */
  public Star withTables(List<Table> changed) {
    return new Star(
        cube,
        described.stream()
            .map(
                table ->
                    changed.stream()
                        .filter(other -> other.location().equals(table.location()))
                        .findFirst()
                        .orElse(table))
            .toList(),
        notes,
        dialect);
  }

  /** Returns another cube over the same tables. */
  public Star withCube(Cube other) {
    return new Star(other, described, notes, dialect);
  }

  public Star withNotes(EngineNotes others) {
    return new Star(cube, described, others, dialect);
  }

  private static Table tableAt(List<Table> tables, String location) {
    return tables.stream()
        .filter(table -> table.location().equals(location))
        .findFirst()
        .orElseThrow(
            () -> new InputException("There is no description of the table " + location + "."));
  }

  private static <T> T within(String place, Supplier<T> work) {
    try {
      return work.get();
    } catch (Declined e) {
      String reason = e.decline().reason();
      throw new InputException(place + ": " + reason + (reason.endsWith(".") ? "" : "."), e);
    }
  }

  /** A note on a column that has gone since is of no more use. */
  private Optional<Expr> noted(String sql) {
    try {
      return Optional.of(read(sql));
    } catch (Declined e) {
      return Optional.empty();
    }
  }

  private Link link(Join join) {
    return new Link(
        join.name(),
        table(join.name()),
        join.keys().entrySet().stream()
            .map(
                key -> equality(reference(key.getKey()), names.column(join.name(), key.getValue())))
            .toList(),
        join.condition() == null
            ? List.of()
            : ofRow(join.condition(), "a join's condition").conjuncts());
  }

  /** Reads an expression that decides which facts go together, whoever computes it and when. */
  private Expr ofRow(String sql, String what) {
    Expr expr = read(sql);
    if (expr.contains(Expr.Aggregate.class)
        || expr.contains(Expr.Window.class)
        || forms.typing().volatility(expr) != Volatility.IMMUTABLE) {
      throw new Declined(
          Cause.SESSION,
          what + " must depend on the row alone, and not on other rows, the clock or the session");
    }
    return dialect.adopt(expr, forms.typing());
  }

  /** Keys of different kinds are compared as text, so that no code is turned into a number. */
  private static Expr equality(Expr.Column left, Expr.Column right) {
    TypeFamily a = left.type().family();
    TypeFamily b = right.type().family();
    if (a == b || (a.isNumber() && b.isNumber()) || (a.isTime() && b.isTime())) {
      return left.op(Operator.EQUAL, right);
    }
    return (a == TypeFamily.TEXT ? left : left.cast(SqlTypes.TEXT))
        .op(Operator.EQUAL, b == TypeFamily.TEXT ? right : right.cast(SqlTypes.TEXT));
  }

  private void orderLinks(List<Link> unordered) {
    List<Link> waiting = new ArrayList<>(unordered);
    Set<String> joined = new HashSet<>(Set.of(fact.name()));
    while (!waiting.isEmpty()) {
      Link next =
          waiting.stream()
              .filter(link -> joined.containsAll(link.parents()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "Join '"
                              + waiting.get(0).name()
                              + "' does not lead back to the fact table. In its keys, the left side"
                              + " is a column of the fact table or of another join."));
      waiting.remove(next);
      joined.add(next.name());
      links.add(next);
    }
  }

  private Expr define(Level level) {
    if (level instanceof Level.OfColumn column) {
      return reference(column.column());
    }
    if (level instanceof Level.OfTime time) {
      return dialect.periodStart(time.grain(), clock(time));
    }
    Expr expr = read(((Level.OfSql) level).sql());
    if (expr.contains(Expr.Aggregate.class) || expr.contains(Expr.Window.class)) {
      throw new Declined(
          Cause.AGGREGATE,
          "a level is a value of one row, and cannot hold an aggregate. Put it under measures");
    }
    return dialect.adopt(expr, forms.typing());
  }

  /**
   * Returns the time that a level cuts: a column, or an expression such as {@code
   * to_timestamp(ts)}.
   */
  public Expr time(Level.OfTime level) {
    try {
      return reference(level.column());
    } catch (Declined e) {
      if (!level.column().contains("(") && !level.column().contains("::")) {
        throw e;
      }
      return ofRow(level.column(), "a time");
    }
  }

  /** Returns a level's time as a timestamp on the clock of its zone. Times with no zone are UTC. */
  public Expr clock(Level.OfTime level) {
    Expr time = time(level);
    String zone = requireNonNullElse(level.zone(), "UTC");
    return switch (typing.typeOf(time).family()) {
      case DATE -> time.cast(SqlTypes.TIMESTAMP);
      case TIMESTAMP ->
          level.zone() == null ? time : dialect.wallClock(dialect.instant(time, "UTC"), zone);
      case INSTANT -> dialect.wallClock(time, zone);
      default ->
          throw new Declined(
              Cause.TYPE,
              time instanceof Expr.Column column
                  ? "the column '"
                      + column.name()
                      + "' holds "
                      + describe(column).type()
                      + ", not dates or times. Check that every value in it is a date"
                  : level.column() + " gives no date or time. Cast it to one");
    };
  }

  private Expr define(Measure measure) {
    Expr expr = read(measure.sql());
    // A function that nothing is known of may be an aggregate of another database.
    if (!expr.any(
        part ->
            part instanceof Expr.Aggregate
                || (part instanceof Expr.Call call && kindOf(call) == Functions.Kind.OTHER))) {
      throw new Declined(
          Cause.AGGREGATE, "it must aggregate rows, as in sum(" + measure.sql() + ")");
    }
    return dialect.adopt(expr, forms.typing());
  }

  /** Returns the kind of function that a call names. */
  public Functions.Kind kindOf(Expr.Call call) {
    return typing
        .functions()
        .resolve(call.name(), call.args().stream().map(typing::typeOf).toList())
        .kind();
  }

  /**
   * Reads an expression that stands in a plan. It is not adapted to this engine: a view stores what
   * its own engine makes of it, and answers the queries that have the same expression.
   */
  public Expr expression(String sql) {
    return within("The expression " + sql, () -> read(sql));
  }

  private Expr read(String sql) {
    return bind(Parser.expression(sql, forms.dialect()));
  }

  private Expr bind(Expr expr) {
    if (expr instanceof Expr.Unread unread) {
      throw new Declined(unread.decline());
    }
    if (expr instanceof Expr.Parameter || expr instanceof Expr.Subquery) {
      throw new Declined(
          Cause.CLAUSE,
          "it cannot hold a " + (expr instanceof Expr.Parameter ? "parameter" : "subquery"));
    }
    return expr instanceof Expr.Name name ? names.resolve(name) : forms.of(expr.map(this::bind));
  }

  /** Resolves {@code column} or {@code join.column}. A column's own name may hold dots. */
  public Expr.Column reference(String text) {
    return names.reference(text);
  }

  /** Returns a column of the fact table or of a join, by the name of either. */
  public Expr.Column column(String alias, TableColumn column) {
    return new Expr.Column(alias, column.name(), names.typeOf(column));
  }

  /** Returns the description of a column. */
  public TableColumn describe(Expr.Column column) {
    return table(column.relation()).column(column.name()).orElseThrow();
  }

  public Cube cube() {
    return cube;
  }

  /** Returns the fact table and the joins' tables. */
  public List<Table> tables() {
    return tables;
  }

  /** Returns the described tables that are no part of the star. */
  public List<Table> others() {
    return described.stream().filter(table -> !tables.contains(table)).toList();
  }

  /** Returns the star's tables and the others, as they were given. */
  public List<Table> described() {
    return described;
  }

  public EngineNotes notes() {
    return notes;
  }

  public Dialect dialect() {
    return dialect;
  }

  /**
   * Returns whether its engine is the one that holds the cube's tables. Any other is taken to hold
   * copies.
   */
  public boolean isHome() {
    return dialect.equals(home);
  }

  public Typing typing() {
    return typing;
  }

  public Table fact() {
    return fact;
  }

  /** Returns the table of a join, or the fact table by its name. */
  public Table table(String alias) {
    return names.table(alias);
  }

  /** Returns a table's name in this engine. */
  public Relation.Named relation(Table table) {
    return isHome() ? table.relation() : Relation.Named.of(table.schema(), table.name());
  }

  /** Returns the joins, each after those that it hangs on. */
  public List<Link> links() {
    return Collections.unmodifiableList(links);
  }

  /** Returns each level's expression, by its number. */
  public List<Expr> levels() {
    return Collections.unmodifiableList(levels);
  }

  /**
   * Returns whether a level is a function of the row alone, and so the same whoever built a view
   * and when.
   */
  public boolean isFixed(int level) {
    return !(cube.levels().get(level) instanceof Level.OfSql)
        || typing.volatility(levels.get(level)) == Volatility.IMMUTABLE;
  }

  public Map<String, Expr> measures() {
    return Collections.unmodifiableMap(measures);
  }

  /** Returns the joins that some expressions need, each after those that it hangs on. */
  public List<Link> linksFor(Collection<? extends Expr> expressions) {
    Set<String> needed =
        Exprs.find(expressions, Expr.Column.class).stream()
            .map(Expr.Column::relation)
            .collect(Collectors.toCollection(HashSet::new));
    for (int i = links.size() - 1; i >= 0; i--) {
      if (needed.contains(links.get(i).name())) {
        needed.addAll(links.get(i).parents());
      }
    }
    return links.stream().filter(link -> needed.contains(link.name())).toList();
  }

  /** Returns the fact table, and the left joins that some expressions need. */
  public List<Select.Source> from(Collection<? extends Expr> expressions) {
    return Stream.concat(
            Stream.of(Select.Source.of(relation(fact), fact.name())),
            linksFor(expressions).stream()
                .map(
                    link ->
                        new Select.Source(relation(link.table()), link.name(), true, link.on())))
        .toList();
  }
}
