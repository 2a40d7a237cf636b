package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Spark SQL in its ANSI mode. It compares names without their case, and its TIMESTAMP is an
 * instant.
 */
final class SparkDialect extends BaseDialect {
  SparkDialect() {
    super("spark", Habit.LATERAL_ALIASES);
  }

  @Override
  TypeNames typeNames() {
    return new SparkTypeNames(this);
  }

  @Override
  Overloads overloads() {
    return new Overloads();
  }

  @Override
  Typing typing(FunctionList functions, Map<Expr, SqlType> known) {
    TypeRules types = new SparkTypeRules(functions, known);
    return new EngineTyping(
        this, functions, new SparkVolatility(types, functions), new SparkSums(types));
  }

  @Override
  Catalog catalog(Catalogs engine) {
    return new SparkCatalog(this, engine);
  }

  @Override
  public Lexicon lexicon() {
    return new Lexicon(true, true, false, true, false, reserved());
  }

  @Override
  public boolean matches(Identifier written, String name) {
    return written.text().equalsIgnoreCase(name);
  }

  @Override
  public String defaultSchema() {
    return "default";
  }

  @Override
  public Dialect readerFor(Dialect home) {
    return home;
  }

  @Override
  public Expr adopt(Expr expr, Typing read) {
    return read instanceof EngineTyping typing && typing.dialect().equals(this)
        ? expr
        : new SparkTranslation(read).translate(expr);
  }

  @Override
  public Optional<String> columnName(
      Expr unbound, Function<Expr.Subquery, Optional<String>> subqueryName) {
    return new SparkColumnNames(this).name(unbound);
  }

  @Override
  public Expr periodStart(Grain grain, Expr clock) {
    return SparkClock.periodStart(grain, clock);
  }

  @Override
  public Expr wallClock(Expr instant, String zone) {
    return SparkClock.wallClock(instant, Exprs.text(zone));
  }

  @Override
  public Expr instant(Expr clock, String zone) {
    return SparkClock.instant(clock, Exprs.text(zone));
  }

  @Override
  public Expr parseTime(Expr text, List<String> patterns) {
    return SparkClock.parse(text, patterns);
  }

  @Override
  public Expr sessionZone() {
    return Exprs.call("current_timezone");
  }

  @Override
  public String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  @Override
  public String text(String text) {
    // Spark replaces ${name} with a setting before it reads a statement, even inside quotes.
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'").replace("${", "$\\{") + "'";
  }

  @Override
  public Optional<String> spelling(Operator operator) {
    return switch (operator) {
      case DIVIDE_WHOLE -> Optional.of("DIV");
      case MATCHES -> Optional.of("RLIKE");
      case NOT_MATCHES -> Optional.of("NOT RLIKE");
      default -> Optional.empty();
    };
  }

  @Override
  public String byteLength() {
    return "octet_length";
  }

  @Override
  public String patternTest() {
    return "regexp_like";
  }

  @Override
  public Ddl ddl() {
    return new SparkDdl(this);
  }
}
