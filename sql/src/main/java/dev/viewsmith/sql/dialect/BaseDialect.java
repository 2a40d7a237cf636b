package dev.viewsmith.sql.dialect;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.table.Access;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.SqlType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** What most engines do. Each engine's class holds only where it departs from this. */
abstract class BaseDialect implements Dialect {
  private static final Pattern PLAIN = Pattern.compile("[a-z_][a-z0-9_]*");

  private final String title;
  private final Set<Habit> habits;
  private final Lazy<Keywords> keywords;
  private final Lazy<Map<String, List<String>>> shipped;

  BaseDialect(String title, Habit... habits) {
    this.title = title;
    this.habits = Set.of(habits);
    this.keywords = new Lazy<>(() -> Keywords.read(Resources.lines(title + ".words")));
    this.shipped = new Lazy<>(() -> FunctionList.byName(Resources.lines(title + ".functions")));
  }

  abstract TypeNames typeNames();

  abstract Overloads overloads();

  abstract Typing typing(FunctionList functions, Map<Expr, SqlType> known);

  abstract Catalog catalog(Catalogs engine);

  @Override
  public final String toString() {
    return title;
  }

  final Set<String> reserved() {
    return keywords.get().reserved();
  }

  /** Engines fold the letters of ASCII, and leave the others as they are. */
  static String lowerAscii(String name) {
    char[] letters = name.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = letters[i] < 128 ? Character.toLowerCase(letters[i]) : letters[i];
    }
    return new String(letters);
  }

  @Override
  public final SqlType readType(List<String> name, List<Integer> modifiers) {
    return typeNames().read(name, modifiers);
  }

  @Override
  public final SqlType readType(ExactType type) {
    return typeNames().read(type);
  }

  @Override
  public final String type(SqlType type) {
    return typeNames().write(type);
  }

  @Override
  public String fold(Identifier name) {
    return name.text();
  }

  @Override
  public final boolean has(Habit habit) {
    return habits.contains(habit);
  }

  @Override
  public Optional<String> columnName(
      Expr unbound, Function<Expr.Subquery, Optional<String>> subqueryName) {
    return Optional.empty();
  }

  @Override
  public Optional<String> nameByText(String expression, Catalogs engine) {
    return Optional.empty();
  }

  @Override
  public Dialect readerFor(Dialect home) {
    return this;
  }

  @Override
  public Expr adopt(Expr expr, Typing read) {
    return expr;
  }

  @Override
  public Expr periodStart(Grain grain, Expr clock) {
    return Exprs.call("date_trunc", Exprs.text(grain.toString()), clock);
  }

  @Override
  public Expr wallClock(Expr instant, String zone) {
    return instant.op(Operator.AT_TIME_ZONE, Exprs.text(zone));
  }

  @Override
  public Expr instant(Expr clock, String zone) {
    return clock.op(Operator.AT_TIME_ZONE, Exprs.text(zone));
  }

  @Override
  public Expr sessionZone() {
    return Exprs.call("current_setting", Exprs.text("TimeZone"));
  }

  @Override
  public Expr leadsTo(Table table) {
    return Exprs.call("lower", Exprs.call("current_schema"))
        .op(Operator.EQUAL, Exprs.text(schemaOf(table).toLowerCase(Locale.ROOT)));
  }

  final String schemaOf(Table table) {
    Placement placement = table.placement();
    return placement != null
        ? placement.schema()
        : requireNonNullElse(table.schema(), defaultSchema());
  }

  @Override
  public String quoted(String name) {
    return "\"" + name.replace("\"", "\"\"") + "\"";
  }

  @Override
  public final String name(String name) {
    return PLAIN.matcher(name).matches() && !keywords.get().special().contains(name)
        ? name
        : quoted(name);
  }

  @Override
  public String text(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  @Override
  public Optional<String> spelling(Operator operator) {
    return Optional.empty();
  }

  @Override
  public final Typing typing(List<String> functions, Map<Expr, SqlType> known) {
    return typing(new FunctionList(shipped.get(), functions, typeNames(), overloads()), known);
  }

  @Override
  public final Access access(Table table, Catalogs engine) {
    return table.placement() == null
        ? Access.NONE
        : catalog(engine).access(table, table.placement());
  }

  @Override
  public final Table describe(Table table, Catalogs engine) {
    return table.parts().isEmpty() ? catalog(engine).describe(table) : table;
  }

  @Override
  public final EngineNotes notes(Table fact, Catalogs engine) {
    Catalog catalog = catalog(engine);
    Placement placement = fact.placement();
    List<String> added =
        catalog.functions().stream()
            .filter(
                line -> !shipped.get().getOrDefault(Signature.name(line), List.of()).contains(line))
            .toList();
    return new EngineNotes(
        placement == null ? null : catalog.viewSchema(placement.schema()), added, Map.of());
  }

  @Override
  public final List<ExactType> types(String query, int columns, Catalogs engine) {
    return columns == 0 ? List.of() : catalog(engine).types(query, columns);
  }
}
