package dev.viewsmith.sql.dialect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.SqlWriter;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/**
 * What every dialect promises, checked against its engine. Each engine has a table {@code t} of the
 * same columns, whose times fall where clocks change.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class DialectContract {
  private static final List<String> NUMBERS =
      List.of("s", "i", "b", "n", "w", "f", "x", "2", "1.50");

  /** Everyday expressions, whose types must be known in every engine. */
  private static final String TYPED =
      """
      -s; -n; 3000000000; -2147483648; 0.05; 1e3; i > 0; v LIKE 'a%'; v || 'a'; upper(v); length(v); trim(v); substr(v, 1, 2)
      position('a' IN v); concat(v, i); replace(v, 'a', 'b'); lpad(v, 3, '0'); split_part(v, 'a', 1); md5(v)
      floor(i); floor(n); floor(x); ceil(n); floor(i / 20) * 20; round(n); round(n, 1); round(n, -1); round(i); round(x); abs(s); abs(n); abs(f)
      sqrt(i); ln(x); power(i, 2); mod(i, 2); sign(x); nullif(i, 0); nullif(n, 0); nullif(v, 'a'); greatest(i, b); least(n, 1); coalesce(d, ts); coalesce(v, 'a')
      CASE WHEN i > 0 THEN 'a' ELSE 'b' END; CASE WHEN i > 0 THEN 1 ELSE 0 END; CASE i WHEN 1 THEN n END; CASE WHEN i > 0 THEN s WHEN i < 0 THEN 1 ELSE 70000 END
      CAST(i AS DECIMAL); CAST(x AS DECIMAL(9, 3)); CAST(ts AS DATE); CAST(i AS FLOAT); CAST(d AS TIMESTAMP)
      extract(year FROM d); extract(second FROM ts); date_part('month', ts); date_trunc('month', ts); date_trunc('month', d); date_trunc('day', tz)
      d + 1; d - d; d + INTERVAL '1' DAY; ts - INTERVAL '2' HOUR; ts - ts; tz + INTERVAL '1' MONTH; INTERVAL '1' DAY * 2; current_date; now()
      row_number() OVER (ORDER BY i); lag(n) OVER (ORDER BY i); sum(i) OVER ()\
      """;

  private static final String AGGREGATES =
      """
      count(*); count(DISTINCT v); sum(s); sum(i); sum(b); sum(n); sum(w); sum(f); sum(x); sum(n * i); avg(i); avg(n); avg(x); min(v); max(n); max(tz)
      bool_and(i > 0); stddev(x); var_pop(i); sum(i) / count(*); sum(n) FILTER (WHERE i > 0); round(avg(n), 2)\
      """;

  private static final String IMMUTABLE =
      """
      i + 1; upper(v); v || 'a'; concat(v, i); CAST(i AS DOUBLE); floor(n / 20) * 20; v IN ('now', '1/2/2024'); coalesce(v, 'today')
      CAST(ts AS DATE); extract(year FROM d); extract(hour FROM ts); date_part('month', d); d + 1; ts + INTERVAL '1' HOUR; d + INTERVAL '1' MONTH; ts - ts
      d < ts; d >= '2024-03-10'; ts BETWEEN '2024-03-10 02:00' AND '2024-03-10 02:59:59.999999'; d = DATE '2024-03-10'
      tz IS NULL; tz < coalesce(tz, tz); tz > '2024-03-10 04:00:00+00'; least(tz, tz); CASE WHEN i > 0 THEN tz END; nullif(tz, '2024-03-10 02:30:00Z')\
      """;

  private static final String STABLE =
      """
      CAST(tz AS DATE); extract(hour FROM tz); date_trunc('day', tz); tz + INTERVAL '1' DAY; tz > d; tz = ts; tz > '2024-03-10'; coalesce(tz, ts); tz || 'a'
      CASE WHEN i > 0 THEN tz ELSE '2024-03-10' END; CASE tz WHEN d THEN 1 END; tz IN (ts, tz); (tz, i) = (ts, i); (d, i) = ('01/02/2024', 1)
      d = 'today'; ts < CAST('now' AS TIMESTAMP); d > '01/02/2024'; current_date; now(); d > current_date - 7; i = ?; i IN (SELECT 1); max(CAST(tz AS DATE))\
      """;

  protected Engine engine;
  protected Dialect dialect;
  protected Typing typing;
  protected Table table;

  protected abstract Engine open();

  /** Returns the statements that make {@code t}, given the rows of its shared columns. */
  protected abstract String setUp(String rows);

  /** Returns a script that runs a query in a session which is as unlike the first as can be. */
  protected abstract String elsewhere(String query);

  @BeforeAll
  void start() {
    engine = open();
    dialect = engine.dialect();
    engine.run(
        setUp(
            """
            (1, 1, 1, 1, 1.25, 1.0001, 0.5, 0.1, '2024-03-10', '2024-03-10 02:30:00', '2024-03-10 02:30:00+00', 'a'),
            (2, -3, 2, 7, -2.50, 0, 1.5, 2.5, '2024-11-03', '2024-11-03 01:30:00.123456', '2024-11-03 05:30:00.123456+00', 'Bc'),
            (3, 5, 2, 9, 0.07, 0, 1, 1e20, '2018-11-04', '1969-12-31 23:59:59.5', '1969-12-31 23:59:59.5+00', 'a'),
            (4, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)\
            """));
    table = engine.table("t");
    typing = dialect.typing(dialect.notes(table, engine).functions(), Map.of());
  }

  @AfterAll
  void stop() {
    engine.close();
  }

  protected static List<String> split(String expressions) {
    return Arrays.stream(expressions.split("[;\n]", -1))
        .map(String::strip)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  protected Expr bind(String sql) {
    return bind(Parser.expression(sql, dialect));
  }

  protected Expr bind(Expr parsed) {
    Expr expr = parsed.map(this::bind);
    if (expr instanceof Expr.Name name) {
      TableColumn column = table.column(name.last().text()).orElseThrow();
      return new Expr.Column("", column.name(), dialect.readType(column.exact()));
    }
    boolean aggregate =
        expr instanceof Expr.Call call
            && typing
                    .functions()
                    .resolve(call.name(), call.args().stream().map(typing::typeOf).toList())
                    .kind()
                == Functions.Kind.AGGREGATE;
    return aggregate
        ? new Expr.Aggregate(((Expr.Call) expr).name(), false, expr.args(), null)
        : expr;
  }

  protected String write(Expr expr) {
    return SqlWriter.plain(dialect).write(expr);
  }

  protected static String select(List<String> expressions) {
    return IntStream.range(0, expressions.size())
        .mapToObj(i -> expressions.get(i) + " AS c" + i)
        .collect(Collectors.joining(", ", "SELECT ", ""));
  }

  /** Each type must be known, and be the engine's own but for what the engine does not tell. */
  protected void assertTypes(List<String> expressions) {
    List<Expr> bound = expressions.stream().map(this::bind).toList();
    List<ExactType> told =
        dialect.types(
            select(bound.stream().map(this::write).toList()) + " FROM t", bound.size(), engine);
    assertEquals(
        List.of(),
        IntStream.range(0, bound.size())
            .filter(i -> !agrees(typing.typeOf(bound.get(i)), dialect.readType(told.get(i))))
            .mapToObj(
                i ->
                    expressions.get(i)
                        + " is "
                        + told.get(i)
                        + ", not "
                        + typing.typeOf(bound.get(i))
                        + "\n")
            .toList());
  }

  static boolean agrees(SqlType derived, SqlType told) {
    boolean loose =
        derived.equals(SqlTypes.NUMERIC)
            || told.equals(SqlTypes.NUMERIC)
            || !told.is(TypeFamily.DECIMAL);
    if (told instanceof SqlType.Text text) {
      return derived instanceof SqlType.Text own && (own.folded() || !text.folded());
    }
    return (Types.isInterval(derived) && Types.isInterval(told))
        || (loose ? Overloads.same(derived, told) : derived.equals(told));
  }

  protected void assertVolatility(Volatility expected, String expressions) {
    assertEquals(
        List.of(),
        split(expressions).stream()
            .filter(sql -> typing.volatility(bind(sql)) != expected)
            .toList(),
        "not " + expected);
    if (expected == Volatility.IMMUTABLE) {
      assertFixed(split(expressions).stream().map(this::bind).toList());
    }
  }

  /** Stores values in one session, and compares them with those that another computes. */
  protected void assertFixed(List<Expr> exprs) {
    List<String> written = exprs.stream().map(this::write).toList();
    assertEquals(
        List.of(),
        exprs.stream()
            .filter(expr -> typing.volatility(expr) != Volatility.IMMUTABLE)
            .map(this::write)
            .toList());
    engine.run(
        "DROP TABLE IF EXISTS kept; CREATE TABLE kept AS " + select(written) + ", id FROM t");
    String tests =
        IntStream.range(0, written.size())
            .mapToObj(i -> "bool_and((" + written.get(i) + ") IS NOT DISTINCT FROM c" + i + ")")
            .collect(Collectors.joining(", "));
    List<Object> same = elsewhereRows("SELECT " + tests + " FROM t JOIN kept USING (id)").get(0);
    assertEquals(
        List.of(),
        IntStream.range(0, written.size())
            .filter(i -> !same.get(i).equals(true))
            .mapToObj(written::get)
            .toList());
  }

  protected List<List<Object>> elsewhereRows(String query) {
    try {
      return engine.run(elsewhere(query)).rows();
    } finally {
      engine.run("SET TIME ZONE 'UTC'");
    }
  }

  /** Checks that the dialect names each column, and as the engine does. */
  protected void assertNames(String expressions) {
    List<String> all = split(expressions);
    assertEquals(
        engine.run("SELECT " + String.join(", ", all) + " FROM t").columns(),
        all.stream()
            .map(
                sql ->
                    dialect
                        .columnName(Parser.expression(sql, dialect), unused -> Optional.of("inner"))
                        .or(() -> dialect.nameByText(sql, engine))
                        .orElse(null))
            .toList());
  }

  /** Checks that a type which was read is written as one that reads back, and means the same. */
  protected void assertTypeNames(String names) {
    List<String> casts = split(names).stream().map(name -> "CAST(NULL AS " + name + ")").toList();
    List<String> written = casts.stream().map(cast -> write(bind(cast))).toList();
    assertEquals(
        casts.stream().map(this::bind).toList(), written.stream().map(this::bind).toList());
    assertEquals(
        dialect.types(select(casts), casts.size(), engine),
        dialect.types(select(written), casts.size(), engine));
  }

  @Test
  void typesEverydayExpressions() {
    assertTypes(split(TYPED));
    assertTypes(split(AGGREGATES));
  }

  @Test
  void typesArithmeticOnEveryPairOfNumbers() {
    for (String form : List.of("%s + %s", "%s * %s", "%s / %s", "coalesce(%s, %s)")) {
      assertTypes(
          NUMBERS.stream()
              .flatMap(left -> NUMBERS.stream().map(right -> form.formatted(left, right)))
              .toList());
    }
  }

  @Test
  void aParameterHidesATypeOnlyWhereItCanChangeIt() {
    assertEquals(SqlTypes.UNKNOWN, typing.typeOf(bind("i * ?")));
    assertEquals(SqlTypes.INTEGER, typing.typeOf(bind("CASE WHEN v = ? THEN i END")));
  }

  @Test
  void theEnginesOwnAnswerComesFirst() {
    Expr unknown = bind("no_such_function(i)");
    assertEquals(
        SqlTypes.BIGINT,
        dialect
            .typing(List.of(), Map.of(unknown, SqlTypes.BIGINT))
            .typeOf(unknown.op(Operator.ADD, Exprs.ONE)));
  }

  @Test
  void textMadeFromFoldedTextStaysFolded() {
    assertEquals(
        List.of(Equality.FOLDED, Equality.FOLDED, Equality.FOLDED, Equality.IDENTICAL),
        split("c; substr(c, 1, 2); coalesce(v, c) || 'a'; lower(v)").stream()
            .map(sql -> typing.typeOf(bind(sql)).equality())
            .toList());
    assertEquals(
        List.of(Equality.FOLDED, Equality.IDENTICAL),
        dialect.types("SELECT substr(c, 1, 2) AS c0, v AS c1 FROM t", 2, engine).stream()
            .map(ExactType::equality)
            .toList());
  }

  @Test
  void tellsWhatNeedsASession() {
    assertVolatility(Volatility.IMMUTABLE, IMMUTABLE);
    assertVolatility(Volatility.STABLE, STABLE);
    assertVolatility(Volatility.VOLATILE, "random(); i + no_such_function(1); sum(random())");
  }

  @Test
  void cutsAndShiftsTimesAlikeInAnySession() {
    String zone = "America/New_York";
    Expr clock = dialect.wallClock(bind("tz"), zone);
    Expr instant = dialect.instant(bind("ts"), zone);
    List<Expr> starts =
        Arrays.stream(Grain.values()).map(grain -> dialect.periodStart(grain, bind("ts"))).toList();
    assertFixed(
        Stream.concat(
                starts.stream(), Stream.of(clock, instant, dialect.periodStart(Grain.DAY, clock)))
            .toList());
    assertEquals(
        List.of(SqlTypes.TIMESTAMP, SqlTypes.INSTANT),
        List.of(typing.typeOf(clock), typing.typeOf(instant)));
    assertEquals(
        times("2024-03-09 21:30; 2024-11-03 01:30:00.123456; 1969-12-31 18:59:59.5"),
        timesOf(clock));
    assertEquals(
        times("2024-03-10 07:30; 2024-11-03 06:30:00.123456; 1970-01-01 04:59:59.5"),
        timesOf(dialect.wallClock(instant, "UTC")));
    List<LocalDateTime> moments = timesOf(bind("ts"));
    for (Grain grain : Grain.values()) {
      Expr start = dialect.periodStart(grain, bind("ts"));
      assertEquals(SqlTypes.TIMESTAMP, typing.typeOf(start));
      assertEquals(
          moments.stream().map(moment -> Periods.start(grain, moment)).toList(), timesOf(start));
    }
  }

  protected static List<LocalDateTime> times(String texts) {
    return split(texts).stream().map(text -> Periods.parse(text).orElseThrow()).toList();
  }

  private List<LocalDateTime> timesOf(Expr expr) {
    return times(
        engine
            .rows("SELECT " + write(expr.cast(SqlTypes.TEXT)) + " FROM t WHERE id < 4 ORDER BY id")
            .stream()
            .map(row -> row.get(0))
            .collect(Collectors.joining(";")));
  }

  @Test
  void namesTheSessionsZone() {
    assertEquals(
        List.of(List.of("America/New_York")),
        elsewhereRows("SELECT " + write(dialect.sessionZone())));
  }

  @Test
  void rollsUpSumsAndAveragesWithTheirTypesAndDigits() {
    for (String sql : split("s; i; b; n; x; n * i; CAST(n AS DECIMAL(16, 3))")) {
      Expr value = bind(sql);
      Expr.Aggregate stored = typing.storedSum(value);
      Expr sum = Exprs.aggregate("sum", new Expr.Column("", "part", typing.typeOf(stored)));
      Expr rows = new Expr.Column("", "counted", SqlTypes.BIGINT);
      Expr count = Exprs.call("nullif", Exprs.aggregate("sum", rows), Exprs.ZERO);
      boolean averaged = !sql.equals("n * i") || !dialect.equals(Dialects.SPARK);
      String weighted =
          write(
              typing.typedSum(
                  value,
                  Exprs.aggregate(
                      "sum",
                      typing.weighted(
                          value, new Expr.Column("", "level", typing.typeOf(value)), rows))));
      Engine.Result expected =
          engine.run(
              "SELECT sum(%1$s), sum(%1$s), %2$s FROM t"
                  .formatted(sql, averaged ? "avg(" + sql + ")" : "0"));
      Engine.Result actual =
          engine.run(
              "SELECT %s, %s, %s FROM (SELECT %4$s AS level, %5$s AS part, count(%4$s) AS counted FROM t GROUP BY 1) AS parts"
                  .formatted(
                      write(typing.typedSum(value, sum)),
                      weighted,
                      averaged ? write(typing.average(value, sum, count)) : "0",
                      sql,
                      write(stored)));
      assertEquals(
          List.of(expected.types(), expected.rows()), List.of(actual.types(), actual.rows()), sql);
    }
    assertThrows(Declined.class, () -> typing.average(bind("d"), bind("d"), Exprs.ONE));
    assertThrows(Declined.class, () -> typing.weighted(bind("v"), bind("v"), Exprs.ONE));
  }

  @Test
  void anyTextAndAnyNameSurviveWriting() {
    List<String> texts =
        List.of(
            "it's",
            "C:\\tmp\\",
            "a\"b`c",
            "Größe",
            "${env:HOME}",
            "select",
            "time",
            "two words",
            "--",
            "1st");
    String items =
        texts.stream()
            .map(text -> dialect.text(text) + " AS " + dialect.name(text.replace("$", "")))
            .collect(Collectors.joining(", "));
    Engine.Result result = engine.run("SELECT " + items);
    assertEquals(texts, result.rows().get(0));
    assertEquals(texts.stream().map(text -> text.replace("$", "")).toList(), result.columns());
    assertEquals(
        List.of(List.of("2", "true")),
        engine.rows(
            "SELECT %s('ö'), %s('abc', 'b')"
                .formatted(dialect.byteLength(), dialect.patternTest())));
  }

  @Test
  void aTypesNameCannotEndItsCast() {
    String name = "int) FROM t --";
    assertEquals(
        dialect.quoted(name),
        dialect.type(dialect.readType(List.of(name), List.of())).replace("from t", "FROM t"));
  }

  @Test
  void findsNamesakesAndGuardsAgainstThem() {
    assertFalse(table.placement().namesakes());
    engine.run(
        "CREATE TABLE twice AS SELECT 1 AS a; CREATE SCHEMA archive; CREATE TABLE archive.twice AS"
            + " SELECT 1 AS a");
    try {
      Table near = engine.table("twice");
      Table far = engine.table("archive.twice");
      String database = table.placement().database();
      boolean lockable = table.placement().lockable();
      assertEquals(
          new Placement(database, table.placement().schema(), true, true, lockable, null),
          near.placement());
      assertEquals(
          new Placement(database, "archive", false, true, lockable, null), far.placement());
      assertEquals(
          List.of(List.of(true, false)),
          engine
              .run("SELECT " + write(dialect.leadsTo(near)) + ", " + write(dialect.leadsTo(far)))
              .rows());
      assertEquals("archive", dialect.notes(far, engine).viewSchema());
      assertNull(
          dialect.notes(new Table("f", null, "f", List.of(), List.of()), engine).viewSchema());
    } finally {
      engine.run("DROP SCHEMA archive CASCADE");
    }
  }
}
