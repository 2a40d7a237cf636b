package dev.viewsmith.sql;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Measure;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A cube whose names are resolved against its tables' columns. */
public final class Star {
  /**
   * A join, with an equality for each key: this side's column on the left, the table's on the
   * right.
   */
  public record Link(String name, Table table, List<Expr> keys) {
    /** Returns a condition that holds where the join found a row. */
    public Expr matched() {
      return Expr.form("? IS NOT NULL", keys.get(0).arg(1).find(Expr.Kind.COLUMN).get(0));
    }

    /** Returns the names of the tables that this join hangs on. */
    public List<String> parents() {
      return keys.stream()
          .flatMap(key -> key.arg(0).find(Expr.Kind.COLUMN).stream())
          .map(Expr::qualifier)
          .distinct()
          .toList();
    }
  }

  private final Cube cube;
  private final List<Table> tables;
  private final Table fact;
  private final Map<String, Table> aliases = new LinkedHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final List<Expr> levels = new ArrayList<>();
  private final Map<String, Expr> measures = new LinkedHashMap<>();

  /** Takes a table for each location that the cube names. */
  public Star(Cube cube, List<Table> tables) {
    this.cube = cube;
    this.tables = List.copyOf(tables);
    fact = tableAt(tables, cube.fact().location());
    aliases.put(fact.name(), fact);
    for (Join join : cube.joins()) {
      if (alias(join.name()).isPresent()) {
        throw new InputException(
            "The join '"
                + join.name()
                + "' has the name of the fact table or of another join. Rename it.");
      }
      aliases.put(join.name(), tableAt(tables, join.table().location()));
    }
    orderLinks(cube.joins().stream().map(this::link).toList());
    for (int i = 0; i < cube.levels().size(); i++) {
      Level level = cube.levels().get(i);
      levels.add(within("Level '" + level.name() + "'", () -> define(level)));
    }
    for (Measure measure : cube.measures()) {
      measures.put(
          measure.name(), within("Measure '" + measure.name() + "'", () -> define(measure)));
    }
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
      String reason = String.valueOf(e.getMessage());
      throw new InputException(place + ": " + reason + (reason.endsWith(".") ? "" : "."), e);
    }
  }

  private Link link(Join join) {
    return within(
        "Join '" + join.name() + "'",
        () ->
            new Link(
                join.name(),
                table(join.name()),
                join.keys().entrySet().stream()
                    .map(
                        key ->
                            equality(reference(key.getKey()), column(join.name(), key.getValue())))
                    .toList()));
  }

  /** Keys of different kinds are compared as text, so that no code is turned into a number. */
  private Expr equality(Expr left, Expr right) {
    TypeFamily a = TypeFamily.of(typeOf(left));
    TypeFamily b = TypeFamily.of(typeOf(right));
    if (a == b || (a.isNumber() && b.isNumber()) || (a.isTime() && b.isTime())) {
      return left.op("=", right);
    }
    return (a == TypeFamily.TEXT ? left : left.cast("VARCHAR"))
        .op("=", b == TypeFamily.TEXT ? right : right.cast("VARCHAR"));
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
      return Expr.call("date_trunc", Expr.text(time.grain().toString()), clock(time));
    }
    Expr expr = parse(((Level.OfSql) level).sql());
    if (expr.contains(Expr.Kind.AGGREGATE) || CallReader.hasWindow(expr)) {
      throw new Declined(
          "a level is a value of one row, and cannot hold an aggregate. Put it under measures");
    }
    return expr;
  }

  /**
   * Returns a time level's column as a timestamp on the clock of its zone. Times with no zone are
   * UTC.
   */
  public Expr clock(Level.OfTime level) {
    Expr column = reference(level.column());
    TypeFamily family = TypeFamily.of(typeOf(column));
    if (!family.isTime()) {
      throw new Declined(
          "the column '"
              + column.name()
              + "' holds "
              + typeOf(column)
              + ", not dates or times. Check that every value in it is a date");
    }
    if (family == TypeFamily.DATE) {
      return column.cast("TIMESTAMP");
    }
    if (family == TypeFamily.TIMESTAMP && level.zone() == null) {
      return column;
    }
    Expr instant =
        family == TypeFamily.INSTANT
            ? column
            : Expr.form(ExprWriter.AT_TIME_ZONE, column, Expr.text("UTC"));
    return Expr.form(
        ExprWriter.AT_TIME_ZONE,
        instant,
        Expr.text(Objects.requireNonNullElse(level.zone(), "UTC")));
  }

  private Expr define(Measure measure) {
    Expr expr = parse(measure.sql());
    if (!expr.contains(Expr.Kind.AGGREGATE)) {
      throw new Declined("it must aggregate rows, as in sum(" + measure.sql() + ")");
    }
    return expr;
  }

  /** Reads an expression over the star's tables, which stands in a file of ours. */
  public Expr expression(String sql) {
    return within("The expression " + sql, () -> parse(sql));
  }

  private Expr parse(String sql) {
    Expr expr =
        new ExprReader((table, name) -> table == null ? bare(name) : column(table, name))
            .read(SqlParser.expression(sql));
    if (expr.contains(Expr.Kind.PARAMETER)) {
      throw new Declined("it cannot hold a parameter");
    }
    return expr;
  }

  /** Resolves {@code column} or {@code join.column}. A column's own name may hold dots. */
  public Expr reference(String text) {
    int dot = text.indexOf('.');
    if (dot < 0 || fact.column(text).isPresent()) {
      return bare(text);
    }
    boolean whole =
        alias(text.substring(0, dot)).isEmpty()
            && aliases.values().stream().anyMatch(table -> table.column(text).isPresent());
    return whole ? bare(text) : column(text.substring(0, dot), text.substring(dot + 1));
  }

  private Expr bare(String name) {
    List<String> owners =
        aliases.keySet().stream().filter(alias -> table(alias).column(name).isPresent()).toList();
    if (owners.isEmpty()) {
      throw new Declined(
          "there is no column '"
              + name
              + "' in "
              + fact.location()
              + (aliases.size() > 1 ? " or its joins. " : ". ")
              + Words.suggest(
                  name,
                  aliases.values().stream()
                      .flatMap(table -> table.columnNames().stream())
                      .distinct()
                      .toList()));
    }
    if (owners.size() > 1 && !owners.contains(fact.name())) {
      throw new Declined(
          "the column '"
              + name
              + "' is in "
              + String.join(" and ", owners)
              + ". Write "
              + owners.get(0)
              + "."
              + name
              + " or "
              + owners.get(1)
              + "."
              + name);
    }
    return column(owners.get(0), name);
  }

  private Expr column(String owner, String name) {
    String alias =
        alias(owner)
            .orElseThrow(
                () ->
                    new Declined(
                        "there is no join '"
                            + owner
                            + "'. "
                            + Words.suggest(owner, aliases.keySet())));
    Table table = table(alias);
    table
        .column(name)
        .flatMap(TableColumn::doubt)
        .ifPresent(
            doubt -> {
              throw new Declined(doubt);
            });
    return Expr.column(
        alias,
        table
            .column(name)
            .orElseThrow(
                () ->
                    new Declined(
                        "there is no column '"
                            + name
                            + "' in "
                            + table.location()
                            + ". "
                            + Words.suggest(name, table.columnNames())))
            .name());
  }

  private Optional<String> alias(String name) {
    return aliases.keySet().stream()
        .filter(alias -> Words.fold(alias).equals(Words.fold(name)))
        .findFirst();
  }

  public Cube cube() {
    return cube;
  }

  public List<Table> tables() {
    return tables;
  }

  public Table fact() {
    return fact;
  }

  /** Returns the table of a join, or the fact table by its name. */
  public Table table(String alias) {
    return requireNonNull(aliases.get(alias), alias);
  }

  /** Returns the joins, each after those that it hangs on. */
  public List<Link> links() {
    return List.copyOf(links);
  }

  /** Returns each level's expression, by its number. */
  public List<Expr> levels() {
    return Collections.unmodifiableList(levels);
  }

  public Map<String, Expr> measures() {
    return Collections.unmodifiableMap(measures);
  }

  public String typeOf(Expr column) {
    return table(column.qualifier()).column(column.name()).orElseThrow().type();
  }

  /** Returns the joins that some expressions need, each after those that it hangs on. */
  public List<Link> linksFor(Collection<Expr> expressions) {
    Set<String> needed =
        expressions.stream()
            .flatMap(expr -> expr.find(Expr.Kind.COLUMN).stream())
            .map(Expr::qualifier)
            .collect(Collectors.toCollection(HashSet::new));
    for (int i = links.size() - 1; i >= 0; i--) {
      if (needed.contains(links.get(i).name())) {
        needed.addAll(links.get(i).parents());
      }
    }
    return links.stream().filter(link -> needed.contains(link.name())).toList();
  }

  /** Returns what follows FROM in a query for some expressions. */
  public String from(Collection<Expr> expressions, Dialect dialect) {
    return from(expressions, dialect, table -> table.sql(dialect));
  }

  /** The same, with other SQL standing for the tables. */
  public String from(
      Collection<Expr> expressions, Dialect dialect, Function<Table, String> relation) {
    StringBuilder sql = new StringBuilder(aliased(relation.apply(fact), dialect.name(fact.name())));
    for (Link link : linksFor(expressions)) {
      sql.append("\nLEFT JOIN ")
          .append(aliased(relation.apply(link.table()), dialect.name(link.name())))
          .append(
              link.keys().stream()
                  .map(key -> key.sql(dialect))
                  .collect(Collectors.joining(" AND ", " ON ", "")));
    }
    return sql.toString();
  }

  /**
   * Returns a query for some values, grouped by the first few. Its columns are c0, c1 and so on.
   */
  public String groupBy(List<Expr> values, int keys, Dialect dialect) {
    return IntStream.range(0, values.size())
            .mapToObj(i -> values.get(i).sql(dialect) + " AS c" + i)
            .collect(Collectors.joining(", ", "SELECT ", " FROM " + from(values, dialect)))
        + (keys == 0
            ? ""
            : IntStream.range(0, keys)
                .mapToObj(
                    i ->
                        values.get(i).contains(Expr.Kind.COLUMN)
                            ? values.get(i).sql(dialect)
                            : String.valueOf(i + 1))
                .collect(Collectors.joining(", ", " GROUP BY ", "")));
  }

  private static String aliased(String relation, String alias) {
    return relation.equals(alias) ? alias : relation + " AS " + alias;
  }
}
