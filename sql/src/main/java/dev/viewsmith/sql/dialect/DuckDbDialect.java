package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** DuckDB, whose names keep their case but are compared without it. */
final class DuckDbDialect extends BaseDialect {
  private static final String SELECT = "SELECT ";

  DuckDbDialect() {
    super(
        "duckdb",
        Habit.LATERAL_ALIASES,
        Habit.IMPLICIT_LATERAL,
        Habit.BETWEEN_UNIFIES,
        Habit.NAMES_BY_TEXT,
        Habit.COLUMNS_BEFORE_ALIASES,
        Habit.KEEPS_STORED_CASE,
        Habit.USING_KEEPS_PLACE,
        Habit.DIVIDES_BY_ZERO);
  }

  @Override
  TypeNames typeNames() {
    return new DuckDbTypeNames(this);
  }

  @Override
  Overloads overloads() {
    return new DuckDbOverloads();
  }

  @Override
  Typing typing(FunctionList functions, Map<Expr, SqlType> known) {
    TypeRules types = new DuckDbTypeRules(functions, known);
    return new EngineTyping(
        this, functions, new DuckDbVolatility(types, functions), new DuckDbSums(types));
  }

  @Override
  Catalog catalog(Catalogs engine) {
    return new DuckDbCatalog(this, engine);
  }

  @Override
  public Lexicon lexicon() {
    return new Lexicon(false, false, true, false, true, reserved());
  }

  @Override
  public boolean matches(Identifier written, String name) {
    return lowerAscii(written.text()).equals(lowerAscii(name));
  }

  @Override
  public String defaultSchema() {
    return "main";
  }

  @Override
  public Optional<String> nameByText(String expression, Catalogs engine) {
    List<@Nullable String> row =
        engine
            .rows(
                "SELECT CASE WHEN NOT CAST(json_extract(tree, '$.error') AS BOOLEAN) THEN"
                    + " json_deserialize_sql(tree) END FROM (SELECT json_serialize_sql("
                    + text(SELECT + expression)
                    + ") AS tree)")
            .get(0);
    return Optional.ofNullable(row.get(0))
        .filter(sql -> sql.startsWith(SELECT))
        .map(sql -> sql.substring(SELECT.length()));
  }

  @Override
  public String byteLength() {
    return "strlen";
  }

  @Override
  public String patternTest() {
    return "regexp_matches";
  }

  @Override
  public Expr parseTime(Expr text, List<String> patterns) {
    return Exprs.call(
        "try_strptime",
        text,
        Exprs.op(Operator.ARRAY, patterns.stream().map(Exprs::text).toList()));
  }

  @Override
  public Ddl ddl() {
    return new DuckDbDdl(this);
  }
}
