package dev.viewsmith.sql.dialect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PostgresDialectTest extends DialectContract {
  @Override
  protected Engine open() {
    return JdbcEngine.open("postgres");
  }

  @Override
  protected String setUp(String rows) {
    return """
    CREATE EXTENSION citext;
    CREATE COLLATION loose (provider = icu, locale = '@colStrength=secondary', deterministic = false);
    CREATE TYPE mood AS ENUM ('a', 'b');
    CREATE DOMAIN amount AS numeric(10, 2);
    CREATE DOMAIN price AS amount;
    CREATE TABLE t(id int, s smallint, i int, b bigint, n price, w numeric(30, 4), f real, x float, d date, ts timestamp, tz timestamptz, v varchar(9),
      c text COLLATE loose DEFAULT 'Ab', ci citext DEFAULT 'Ab', e mood DEFAULT 'a', j jsonb DEFAULT '{"a": 1}', m money DEFAULT 2, h char(3) DEFAULT 'a', l int[], iv interval DEFAULT '1 day', u uuid);
    INSERT INTO t(id, s, i, b, n, w, f, x, d, ts, tz, v) VALUES %s;
    CREATE FUNCTION twice(a price, factor int = 2) RETURNS price IMMUTABLE LANGUAGE sql AS 'SELECT a * factor';
    CREATE FUNCTION upper(int) RETURNS int LANGUAGE sql AS 'SELECT 1';
    CREATE SCHEMA hidden;
    CREATE FUNCTION hidden.unseen() RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 1'\
    """
        .formatted(rows);
  }

  /** The driver refuses any other DateStyle than ISO that outlasts a statement. */
  @Override
  protected String elsewhere(String query) {
    return "BEGIN; SET LOCAL TIME ZONE 'America/New_York'; SET LOCAL DateStyle = 'German, DMY'; SET"
        + " LOCAL IntervalStyle = sql_standard; SET LOCAL extra_float_digits = -5; SET LOCAL"
        + " bytea_output = escape; "
        + query
        + "; COMMIT";
  }

  @Test
  void typesItsOwnForms() {
    assertTypes(
        split(
            """
            i ^ 2; n ^ 2; n % 3; s & b; j ->> 'a'; j -> 'a'; j #>> '{a}'; l[1]; ARRAY[s, i]; to_char(d, 'YYYY'); to_date(v, 'YYYY'); to_timestamp(i); round(i, 1); trunc(n); ln(n)
            m * 2; m / m; m + m; iv / 2; ts + '1 day'; age(ts, ts); substring(v FROM 1 FOR 2); lower(ci); coalesce(e, 'a'); coalesce(h, h); twice(n); upper(i); width_bucket(x, 0, 9, 3); make_date(i, 1, 1)\
            """));
    assertTypes(
        split(
            "sum(m); sum(iv); avg(iv); avg(f); max(e); max(h); max(ci); variance(n); string_agg(v,"
                + " ',')"));
  }

  @Test
  void aScaleIsFixedOnlyWhereEveryValueHasIt() {
    for (String sql :
        split(
            "n * i; n * w; n + 1; round(n / 3, 2); floor(w); abs(n); coalesce(n, 0.00); CAST(i AS"
                + " numeric); extract(year FROM d)")) {
      int scale = ((SqlType.Decimal) typing.typeOf(bind(sql))).scale();
      assertEquals(Equality.IDENTICAL, typing.typeOf(bind(sql)).equality(), sql);
      assertEquals(
          List.of(List.of(scale)),
          engine
              .run("SELECT DISTINCT scale(%1$s) FROM t WHERE %1$s IS NOT NULL".formatted(sql))
              .rows(),
          sql);
    }
    for (String sql :
        split("n / 3; coalesce(n, 0); greatest(n, w); coalesce(n, '1'); extract(epoch FROM ts)")) {
      assertEquals(SqlTypes.NUMERIC, typing.typeOf(bind(sql)), sql);
    }
  }

  @Test
  void theRulesAddTheLengthsThatTheEngineDoesNotTell() {
    List<ExactType> told = dialect.types("SELECT n AS c0, h AS c1 FROM t", 2, engine);
    Typing informed =
        dialect.typing(
            List.of(),
            Map.of(
                bind("n"),
                dialect.readType(told.get(0)),
                bind("h"),
                dialect.readType(told.get(1))));
    assertEquals(typing.typeOf(bind("n")), informed.typeOf(bind("n")));
    assertEquals(typing.typeOf(bind("h")), informed.typeOf(bind("h")));
  }

  @Test
  void tellsWhatStylesAndLocalesChange() {
    assertVolatility(
        Volatility.IMMUTABLE,
        """
        to_char(ts, 'YYYY-MM Mon HH24'); to_char(d, 'IYYY-IW Day'); to_char(n, 'FM990.00'); to_date('2024-03', 'YYYY-MM'); concat_ws('-', v, i, n, e); e::text; e = 'a'; 'b'::mood; u::text
        extract(epoch FROM tz); to_timestamp(i); date_trunc('day', tz, 'Asia/Tokyo'); date_trunc('month', ts); (j ->> 'a')::float; i = ANY (ARRAY[1, 2]); v = ANY ('{a,now}'); m * 2; iv > '2 days 3 hours'; ci::text; twice(n)\
        """);
    assertVolatility(
        Volatility.STABLE,
        """
        to_char(tz, 'YYYY'); to_char(d, 'TMMonth'); to_char(d, 'HH24'); to_char(ts, v); to_char(n, 'L999D99'); date_trunc('month', d); d::text; v::date; x::text; iv::text; m::numeric; m > '1.5'
        concat(v, d); v || d; d AT TIME ZONE 'UTC'; age(ts); age(d, d); age(ts, 'now'); d = ANY ('{today}'); tz = ANY (ARRAY[d]); iv > '-1 2:03:04'; d - '01/02/2024'; date_bin('1 day', d, d)\
        """);
    assertVolatility(
        Volatility.VOLATILE,
        "upper(i); unseen(); pg_terminate_backend(i); clock_timestamp(); nextval('a')");
  }

  @Test
  void usersOverloadsCountOnlyWhereTheyCouldBePicked() {
    assertTrue(typing.functions().resolve("upper", List.of(SqlTypes.VARCHAR)).builtIn());
    assertTrue(typing.functions().resolve("max", List.of(SqlTypes.TEXT)).builtIn());
    assertFalse(typing.functions().resolve("upper", List.of(SqlTypes.UNKNOWN)).builtIn());
    assertEquals(
        Functions.Kind.OTHER,
        typing
            .functions()
            .resolve("generate_series", List.of(SqlTypes.INTEGER, SqlTypes.INTEGER))
            .kind());
  }

  @Test
  void citextIsFoldedUntilItIsCastToText() {
    assertEquals(
        List.of(Equality.FOLDED, Equality.IDENTICAL, Equality.FOLDED, Equality.IDENTICAL),
        split("ci; ci::text; c::text; e").stream()
            .map(sql -> typing.typeOf(bind(sql)).equality())
            .toList());
  }

  @Test
  void declinesWhatItSumsRoughly() {
    assertThrows(Declined.class, () -> typing.typedSum(bind("f"), bind("sum(f)")));
    assertThrows(Declined.class, () -> typing.average(bind("f"), bind("sum(f)"), Exprs.ONE));
    assertEquals(
        List.of(true, true, false),
        split("i; n; f").stream().map(sql -> typing.hasExactVariance(bind(sql))).toList());
    assertEquals(
        engine.rows("SELECT avg(iv * i), sum(m) FROM t"),
        engine.rows(
            "SELECT "
                + write(
                    typing.average(bind("iv * i"), bind("sum(iv * i)"), bind("count(i)::numeric")))
                + ", "
                + write(typing.typedSum(bind("m"), bind("sum(m)")))
                + " FROM t"));
  }

  @Test
  void namesColumns() {
    assertNames(
        """
        i + 1; 1; 'a'; -i; (I); T.i; UPPER(v); coalesce(i, 0); i::text; (i + 1)::bigint; 1::float; '{}'::int[]; 'a'::char(2); 'a'::mood; upper(v)::varchar; 1::int::decimal; DATE '2024-01-01'
        CASE WHEN i > 0 THEN 1 END; CASE WHEN i > 0 THEN 1 ELSE i END; CASE WHEN i > 0 THEN 1 ELSE 2::int END; (CASE WHEN i > 0 THEN 1 END)::text; INTERVAL '1' DAY; '1:00'::time with time zone
        extract(year FROM d); trim(v); trim(LEADING 'a' FROM v); position('a' IN v); substring(v FROM 1 FOR 2); ts AT TIME ZONE 'UTC'; ARRAY[1]; (i, s); l[1]; v COLLATE "C"
        current_date; localtimestamp; current_user; rank() OVER (); EXISTS (SELECT 1); (SELECT 1 AS inner); ARRAY(SELECT 1); i IN (SELECT 1); i IS NULL; j ->> 'a'\
        """);
    assertNames("count(*); sum(i) FILTER (WHERE i > 0); sum(i)::int; sum(i) / 2");
  }

  @Test
  void foldsNames() {
    assertEquals(
        engine.run("SELECT 1 AS GRÖßE, 2 AS " + "ö".repeat(40)).columns(),
        Stream.of("GRÖßE", "ö".repeat(40))
            .map(name -> dialect.fold(new Identifier(name, false)))
            .toList());
    assertFalse(dialect.matches(Identifier.exact("Qty"), "qty"));
  }

  @Test
  void readsAndWritesTypes() {
    assertTypeNames(
        "decimal; numeric(5); float; float(10); int8; text; varchar; character varying(3); char;"
            + " bpchar; timestamp(2); timestamp(3) with time zone; time(2); time with time zone;"
            + " interval; interval(2); bit; bit varying(3); money; mood; public.mood; price;"
            + " int[]");
    assertEquals(
        List.of(SqlTypes.DOUBLE, new SqlType.Decimal(38, 0), SqlTypes.SMALLINT),
        Stream.of("double", "hugeint", "tinyint")
            .map(name -> dialect.readType(List.of(name), List.of()))
            .toList());
  }

  @Test
  void saysWhyRowsMayDifferBetweenRoles() {
    engine.run(
        """
        CREATE TABLE guarded(a int); ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
        CREATE VIEW over_guarded AS SELECT * FROM guarded; CREATE VIEW far_over AS SELECT (SELECT max(a) FROM over_guarded);
        CREATE VIEW mine AS SELECT 1 AS a WHERE current_user = 'a'; CREATE VIEW over_mine AS SELECT * FROM mine;
        CREATE VIEW tenant AS SELECT current_setting('search_path'); CREATE VIEW recent AS SELECT now(); CREATE VIEW lucky AS SELECT random();
        CREATE VIEW plain AS SELECT concat(v, i) FROM t; CREATE MATERIALIZED VIEW frozen AS SELECT now()\
        """);
    assertEquals(
        List.of(
            "has row-level security",
            "reads guarded, which has row-level security",
            "is a view that reads the role or the clock",
            "is a view that calls current_setting()",
            "is a view that calls now()",
            "is a view that calls random()",
            "",
            ""),
        split("guarded; far_over; over_mine; tenant; recent; lucky; plain; frozen").stream()
            .map(name -> engine.table(name).restriction().orElse(""))
            .toList());
    assertFalse(engine.table("frozen").placement().lockable());
  }

  @Test
  void followsARolesRightsInAReadOnlyTransaction() {
    engine.run(
        "CREATE ROLE dialect_reader; CREATE SCHEMA dialect_reader AUTHORIZATION dialect_reader;"
            + " REVOKE CREATE ON SCHEMA public FROM PUBLIC; GRANT SELECT (i) ON t TO"
            + " dialect_reader; BEGIN READ ONLY; SET LOCAL ROLE dialect_reader");
    try {
      Table seen = dialect.describe(table, engine);
      assertEquals(
          new Placement(table.placement().database(), "public", true, false, false, null),
          seen.placement());
      assertEquals("dialect_reader", dialect.notes(seen, engine).viewSchema());
      assertEquals(
          List.of(new ExactType("bigint", Equality.IDENTICAL)),
          dialect.types("SELECT sum(i) AS c0 FROM t", 1, engine));
    } finally {
      engine.run("ROLLBACK");
    }
  }

  @Test
  void aGuardIsTestedOnce() {
    assertTrue(
        engine
            .rows("EXPLAIN SELECT i FROM t WHERE " + write(dialect.leadsTo(table)))
            .toString()
            .contains("One-Time Filter"));
    assertEquals(Volatility.STABLE, typing.volatility(dialect.leadsTo(table)));
  }
}
