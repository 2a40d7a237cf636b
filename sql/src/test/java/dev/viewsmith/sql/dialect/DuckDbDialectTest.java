package dev.viewsmith.sql.dialect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DuckDbDialectTest extends DialectContract {
  @Override
  protected Engine open() {
    return JdbcEngine.open("duckdb");
  }

  @Override
  protected String setUp(String rows) {
    return """
    CREATE TABLE t(id INT, s SMALLINT, i INT, b BIGINT, n DECIMAL(10, 2), w DECIMAL(30, 4), f FLOAT, x DOUBLE, d DATE, ts TIMESTAMP, tz TIMESTAMPTZ, v TEXT,
      c TEXT COLLATE nocase DEFAULT 'Ab', e ENUM('a', 'b') DEFAULT 'a', j JSON DEFAULT '{"a": 1}', u UTINYINT DEFAULT 1, l INT[], st STRUCT(a TIMESTAMPTZ));
    INSERT INTO t(id, s, i, b, n, w, f, x, d, ts, tz, v) VALUES %s;
    CREATE MACRO twice(a, factor := 2) AS a * factor;
    CREATE MACRO label(a) AS CASE WHEN a IN (1, 2) THEN upper(CAST(twice(a) AS TEXT)) ELSE 'random()' END;
    CREATE MACRO aged(a) AS current_date - a;
    CREATE MACRO local_hour(a) AS hour(to_timestamp(a));
    CREATE MACRO dice() AS twice(random());
    CREATE MACRO total(a) AS sum(a);
    CREATE MACRO latest() AS (SELECT max(id) FROM t);
    CREATE MACRO reverse(a) AS random();
    CREATE SCHEMA hidden;
    CREATE MACRO hidden.unseen() AS 1\
    """
        .formatted(rows);
  }

  @Override
  protected String elsewhere(String query) {
    return "SET TimeZone = 'America/New_York'; " + query;
  }

  @Test
  void typesItsOwnForms() {
    assertTypes(
        split(
            """
            i // 2; n // 2; n % 3; i ^ 2; u + 1; u * u; s & 1; j ->> 'a'; j -> 'a'; l[1]; ARRAY[s, i]; year(d); strftime(ts, '%Y'); epoch(tz); extract(epoch FROM ts)
            strptime(v, '%Y'); time_bucket(INTERVAL '1' DAY, ts); date_diff('day', d, ts); if(i > 0, s, 0); ifnull(n, 0); upper(e); coalesce(e, 'a'); regexp_extract(v, 'a', 0); typeof(i)\
            """));
    assertEquals(SqlTypes.UNKNOWN, typing.typeOf(bind("strptime(v, '%Y %z')")));
  }

  @Test
  void mendsWhatTheCatalogCallsConsistent() {
    assertVolatility(
        Volatility.IMMUTABLE,
        "epoch(tz); extract(epoch FROM tz); to_timestamp(i); timezone('Asia/Tokyo', tz);"
            + " strftime(ts, '%Y-%m'); age(ts, ts); date_trunc('month', d); CAST(ts AS TEXT); j ->>"
            + " 'a'; e = 'a'; strptime('2024', '%Y'); CAST('2024-01-01 10:00:00+03' AS TIMESTAMP)");
    assertVolatility(
        Volatility.STABLE,
        "age(ts); current_localtimestamp(); year(tz); year(to_timestamp(i)); make_timestamptz(b);"
            + " strptime(v, '%Y %Z'); CAST(ts AS TIMESTAMPTZ); CAST(struct_extract(st, 'a') AS"
            + " DATE); CAST(list_value(tz)[1] AS DATE); CAST(struct_pack(tz) AS TEXT); d AT TIME"
            + " ZONE 'UTC'");
  }

  @Test
  void judgesMacrosByWhatTheyCall() {
    assertVolatility(Volatility.IMMUTABLE, "twice(i); label(i); split_part(v, 'a', 1)");
    assertVolatility(Volatility.STABLE, "aged(d); local_hour(i); twice(tz)");
    assertVolatility(Volatility.VOLATILE, "dice(); latest(); reverse(v); unseen()");
    assertEquals(
        new Functions.Resolved(
            Functions.Kind.AGGREGATE, Volatility.IMMUTABLE, SqlTypes.UNKNOWN, false),
        typing.functions().resolve("total", List.of(SqlTypes.INTEGER)));
    assertEquals(8, dialect.notes(table, engine).functions().size());
  }

  @Test
  void namesColumnsByTheirText() {
    assertNames("sum(i)+1; COUNT(*); max(x::text); min(CASE WHEN i > 0 THEN 'it''s' END)");
    assertEquals(Optional.empty(), dialect.nameByText("1 +", engine));
  }

  @Test
  void readsAndWritesTypes() {
    assertTypeNames(
        "decimal; numeric(5); float; float(40); int8; uint8; hugeint; varchar(3); string;"
            + " timestamp(2); timestamp_ns; datetime; timestamp with time zone; time; timetz;"
            + " interval; uuid; json; bytea; bit; int[]");
  }

  @Test
  void triesPatternsInTurn() {
    assertEquals(
        List.of(List.of("1999-12-25 00:00:00")),
        engine.rows(
            "SELECT "
                + write(
                    dialect
                        .parseTime(Exprs.text("25/12/99"), List.of("%d/%m/%y %H", "%d/%m/%y"))
                        .cast(SqlTypes.TEXT))));
  }

  @Test
  void aViewThatStandsForAnAttachedTableIsNoNamesake() {
    engine.run(
        "ATTACH ':memory:' AS file; CREATE TABLE file.shadowed(c TEXT COLLATE nocase); CREATE VIEW"
            + " shadowed AS FROM file.shadowed");
    assertFalse(engine.table("shadowed").placement().namesakes());
    assertEquals(Equality.FOLDED, engine.table("shadowed").columns().get(0).exact().equality());
    engine.run("CREATE SCHEMA file.old; CREATE TABLE file.old.shadowed(c TEXT)");
    assertTrue(engine.table("shadowed").placement().namesakes());
  }
}
