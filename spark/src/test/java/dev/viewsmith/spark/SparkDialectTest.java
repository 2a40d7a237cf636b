package dev.viewsmith.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.DialectContract;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SparkDialectTest extends DialectContract {
  private String rows;

  @Override
  protected Engine open() {
    return SparkEngine.open();
  }

  @Override
  protected String setUp(String shared) {
    rows = shared;
    return """
    CREATE TABLE t USING parquet AS SELECT id, smallint(s) AS s, i, bigint(b) AS b, CAST(n AS DECIMAL(10, 2)) AS n, CAST(w AS DECIMAL(30, 4)) AS w, float(f) AS f, double(x) AS x,
      date(d) AS d, CAST(ts AS TIMESTAMP_NTZ) AS ts, timestamp(tz) AS tz, v, v COLLATE UTF8_LCASE AS c
    FROM VALUES %s AS given(id, s, i, b, n, w, f, x, d, ts, tz, v)\
    """
        .formatted(shared);
  }

  @Override
  protected String elsewhere(String query) {
    return "SET TIME ZONE 'America/New_York'; " + query;
  }

  @Test
  void typesItsOwnForms() {
    assertTypes(
        split(
            "i DIV 2; n % 3; w * w; w / n; i ^ s; year(d); hour(ts); date_format(d, 'y'); trunc(d,"
                + " 'month'); datediff(d, d); date_add(d, 1); to_date(ts); if(i > 0, s, 0); nvl(n,"
                + " 0); unix_micros(tz); bround(n, 1); typeof(i)"));
  }

  @Test
  void mostFunctionsOnTimesGoThroughTheSessionsZone() {
    assertVolatility(
        Volatility.IMMUTABLE,
        "year(d); month(ts); hour(ts); dayofweek(ts); trunc(ts, 'month'); to_date(ts); datediff(ts,"
            + " d); add_months(d, 1); last_day(d); CAST(ts AS STRING); from_utc_timestamp(tz,"
            + " 'Europe/Paris'); unix_seconds(tz)");
    assertVolatility(
        Volatility.STABLE,
        "date_trunc('month', ts); date_trunc('month', d); date_format(ts, 'H'); hour(d); year(tz);"
            + " d + INTERVAL '1' HOUR; CAST(d AS TIMESTAMP); from_unixtime(b); unix_timestamp(ts);"
            + " to_timestamp(v); convert_timezone('UTC', ts); year('today'); months_between(ts, d);"
            + " current_timezone(); curdate()");
    assertVolatility(
        Volatility.VOLATILE,
        "rand(); uuid(); monotonically_increasing_id(); reflect('a', 'b'); aes_encrypt(v, v)");
  }

  @Test
  void namesCommonColumns() {
    assertNames(
        "n * 2; 1.50; 'a'; NULL; true; YEAR(d); floor(n); round(n); CAST(I AS STRING); CAST(i * 2"
            + " AS INT); date_trunc('month', d); i >= 1; coalesce(t.i, 0)");
    assertNames(
        "count(*); count(DISTINCT i); SUM(t.n) / count(*); sum(i) + 1; round(avg(n), 2); sum(CASE"
            + " WHEN i > 0 THEN 1 ELSE 0 END); sum(n) FILTER (WHERE i > 0)");
    assertEquals(
        Optional.empty(),
        dialect.columnName(Parser.expression("d + 1", dialect), unused -> Optional.empty()));
  }

  @Test
  void readsAndWritesTypes() {
    assertTypeNames(
        "decimal; dec(5); real; float; byte; long; string; varchar(3); timestamp; timestamp_ltz;"
            + " timestamp_ntz; binary; date");
  }

  @Test
  void declinesAveragesOfLongDecimals() {
    assertThrows(Declined.class, () -> typing.average(bind("w"), bind("sum(w)"), Exprs.ONE));
  }

  @Test
  void usersFunctionsAreNotTrusted() {
    engine.run("CREATE TEMPORARY FUNCTION doubled(a INT) RETURNS INT RETURN a * 2");
    assertEquals(List.of("doubled|ovu|any|any...?"), dialect.notes(table, engine).functions());
  }

  @Test
  void readsTimesAsDuckDbDoes() {
    List<String> patterns = List.of("%d/%m/%y %H:%M", "%d/%m/%y", "%Y%m%dT%H");
    String items =
        split("25/12/99; 1/2/68; 1/2/69; 10/03/24 02:30; 20240310T02; none").stream()
            .map(text -> write(dialect.parseTime(Exprs.text(text), patterns)))
            .collect(Collectors.joining(", "));
    assertEquals(
        Arrays.asList(
            "1999-12-25 00:00:00",
            "2068-02-01 00:00:00",
            "1969-02-01 00:00:00",
            "2024-03-10 02:30:00",
            "2024-03-10 02:00:00",
            null),
        elsewhereRows("SELECT " + items).get(0));
  }

  @Test
  void adoptsDuckDbsMeaning() {
    Dialect home = dialect.readerFor(Dialects.DUCKDB);
    Typing read = home.typing(List.of(), Map.of());
    List<Expr> exprs =
        split(
                """
                CAST(n AS INTEGER); CAST(f AS INTEGER); CAST('1.5' AS INTEGER); CAST(n AS DECIMAL); concat(v, NULL, i); dayofweek(d); extract(dow FROM ts); isodow(d); extract(second FROM ts); epoch(ts); epoch(tz); monthname(d)
                tz AT TIME ZONE 'Asia/Tokyo'; (ts AT TIME ZONE 'America/New_York') AT TIME ZONE 'UTC'; date_trunc('hour', ts); date_trunc('week', d); d - DATE '2024-01-01'; d + INTERVAL 2 HOUR
                s / (i - 2); (i - 2) / (i - 2); n / 4; s ^ 2; s // 2; n // 2; ARRAY[s, i][2]; i = ANY (ARRAY[1, 3]); log(100); v ~ 'c'\
                """)
            .stream()
            .map(sql -> bind(Parser.expression(sql, home)))
            .toList();
    try (Engine duckDb = JdbcEngine.open("duckdb")) {
      duckDb.run(
          "CREATE TABLE t(id INT, s SMALLINT, i INT, b BIGINT, n DECIMAL(10, 2), w DECIMAL(30, 4),"
              + " f FLOAT, x DOUBLE, d DATE, ts TIMESTAMP, tz TIMESTAMPTZ, v TEXT); INSERT INTO t"
              + " VALUES "
              + rows);
      List<List<Object>> expected =
          duckDb.run("SELECT " + SqlWriter.plain(home).list(exprs) + " FROM t ORDER BY id").rows();
      List<List<Object>> actual =
          elsewhereRows(
              "SELECT "
                  + SqlWriter.plain(dialect)
                      .list(Exprs.map(exprs, expr -> dialect.adopt(expr, read)))
                  + " FROM t ORDER BY id");
      for (int i = 0; i < exprs.size(); i++) {
        assertEquals(column(expected, i), column(actual, i), SqlWriter.describe(exprs.get(i)));
      }
    }
  }

  private static List<Object> column(List<List<Object>> result, int index) {
    return result.stream()
        .map(row -> row.get(index))
        .<Object>map(
            value ->
                value instanceof String text && Periods.parse(text).isPresent()
                    ? Periods.parse(text)
                    : String.valueOf(value))
        .toList();
  }
}
