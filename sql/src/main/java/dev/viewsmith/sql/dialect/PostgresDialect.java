package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.SqlType;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** PostgreSQL, which puts names in lower case unless they are quoted. */
final class PostgresDialect extends BaseDialect {
  /** PostgreSQL cuts longer names short. */
  private static final int NAME_BYTES = 63;

  PostgresDialect() {
    super("postgres", Habit.USING_WIDENS, Habit.WHOLE_DIVISION);
  }

  @Override
  TypeNames typeNames() {
    return new PostgresTypeNames(this);
  }

  @Override
  Overloads overloads() {
    return new PostgresOverloads();
  }

  @Override
  Typing typing(FunctionList functions, Map<Expr, SqlType> known) {
    TypeRules types = new PostgresTypeRules(functions, known);
    return new EngineTyping(
        this, functions, new PostgresVolatility(types, functions), new PostgresSums(types));
  }

  @Override
  Catalog catalog(Catalogs engine) {
    return new PostgresCatalog(this, engine);
  }

  @Override
  public Lexicon lexicon() {
    return new Lexicon(false, false, true, false, false, reserved());
  }

  @Override
  public String fold(Identifier name) {
    return shortened(name.quoted() ? name.text() : lowerAscii(name.text()));
  }

  private static String shortened(String name) {
    byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
    if (bytes.length <= NAME_BYTES) {
      return name;
    }
    int end = NAME_BYTES;
    while ((bytes[end] & 0xC0) == 0x80) {
      end--;
    }
    return new String(bytes, 0, end, StandardCharsets.UTF_8);
  }

  @Override
  public boolean matches(Identifier written, String name) {
    return fold(written).equals(shortened(name));
  }

  @Override
  public String defaultSchema() {
    return "public";
  }

  @Override
  public Optional<String> columnName(
      Expr unbound, Function<Expr.Subquery, Optional<String>> subqueryName) {
    return new PostgresColumnNames(this, subqueryName).name(unbound);
  }

  @Override
  public Expr leadsTo(Table table) {
    String name = name(table.name());
    return relation(name)
        .op(Operator.IS_NOT_DISTINCT, relation(name(schemaOf(table)) + "." + name));
  }

  private static Expr relation(String name) {
    return Exprs.call("to_regclass", Exprs.text(name));
  }

  @Override
  public String text(String text) {
    // An escape string reads the same whatever standard_conforming_strings is set to.
    return text.contains("\\") ? "E" + super.text(text).replace("\\", "\\\\") : super.text(text);
  }

  @Override
  public String byteLength() {
    return "octet_length";
  }

  @Override
  public String patternTest() {
    return "textregexeq";
  }

  @Override
  public Expr parseTime(Expr text, List<String> patterns) {
    throw new Declined(Cause.FUNCTION, "PostgreSQL has no way to try a pattern on a time");
  }

  @Override
  public Ddl ddl() {
    return new PostgresDdl(this);
  }
}
