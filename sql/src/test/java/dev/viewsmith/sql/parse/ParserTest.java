package dev.viewsmith.sql.parse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
  private static final Dialect POSTGRES = Dialects.POSTGRES;

  private static void check(String file, BiFunction<String, Dialect, String> outline) {
    StringBuilder wrong = new StringBuilder();
    for (Cases.Case each : Cases.read(file)) {
      String actual = outline.apply(each.sql(), each.dialect());
      if (!actual.equals(each.outline())) {
        wrong.append(
            "\n["
                + each.dialect()
                + "] "
                + each.sql()
                + "\n  expected "
                + each.outline()
                + "\n   but was "
                + actual);
      }
    }
    assertEquals("", wrong.toString());
  }

  private static Decline decline(String sql) {
    return assertThrows(Declined.class, () -> Parser.statement(sql, POSTGRES)).decline();
  }

  @Test
  void readsExpressions() {
    check("expressions.txt", Outline::ofExpression);
  }

  @Test
  void readsStatements() {
    check("statements.txt", Outline::ofStatement);
  }

  @Test
  void spansRunFromTokenToToken() {
    String sql =
        " /* a */ select (a + 1) b, (( select $1 -- c\n"
            + ")) from t left outer join u on ? order by 1 limit :n ; -- d";
    Syntax syntax = Parser.statement(sql, POSTGRES);
    Syntax.Core core = (Syntax.Core) syntax.query().body();

    assertEquals(
        sql.substring(sql.indexOf("select"), sql.indexOf(" ;")), syntax.query().span().in(sql));
    assertEquals(sql.substring(sql.indexOf("select"), sql.indexOf(" limit")), core.span().in(sql));
    assertEquals("(a + 1)", ((Syntax.Value) core.items().get(0)).span().in(sql));
    assertEquals("left outer join", ((Syntax.Joined) core.from().get(0)).span().in(sql));
    assertEquals(
        List.of("select $1"),
        syntax.subqueries().keySet().stream().map(span -> span.in(sql)).toList());
    assertEquals(
        List.of("$1", "?", ":n"),
        syntax.parameters().keySet().stream().map(span -> span.in(sql)).toList());
  }

  @Test
  void saysWhatItCannotReadAndWhere() {
    assertEquals(
        new Decline(Cause.SYNTAX, "it cannot be read as SQL near '10L from t'", new Span(7, 10)),
        decline("select 10L from t\nwhere a"));
    Syntax.Core core =
        (Syntax.Core) Parser.statement("select distinct on (a) b from t", POSTGRES).query().body();
    assertEquals(
        new Decline(
            Cause.CLAUSE, "it has DISTINCT ON, which viewsmith does not handle", new Span(7, 22)),
        core.unread().get(0).decline());
  }

  @Test
  void refusesWhatIsTooLongOrTooDeep() {
    int many = 5000;
    List<String> statements =
        List.of(
            "select " + " ".repeat(Parser.MOST_CHARACTERS) + "1",
            "select " + "(".repeat(many) + "1" + ")".repeat(many),
            "(".repeat(many) + "select 1" + ")".repeat(many),
            "select " + "f(".repeat(many) + ")".repeat(many),
            "select " + "{".repeat(many) + "}".repeat(many),
            "select " + "not ".repeat(many) + "a",
            "select " + "- ".repeat(many) + "a",
            "select 1" + " + 1".repeat(many),
            "select 1" + "::int".repeat(many),
            "select 1::int" + "[]".repeat(many),
            "select " + "(".repeat(100) + "1" + (" + 1".repeat(90) + ")").repeat(100),
            "select 1 from t" + " cross join t".repeat(many),
            "select 1 from " + "(".repeat(many) + "t" + ")".repeat(many),
            "select 1 group by " + "grouping sets(".repeat(many) + "a" + ")".repeat(many));
    for (String sql : statements) {
      assertEquals(Cause.TOO_LARGE, decline(sql).cause(), sql.substring(0, 30));
    }
  }

  @Test
  void longListsAreFlat() {
    assertEquals(
        5001, Parser.expression("a = 1" + " or a = 1".repeat(5000), POSTGRES).args().size());
    assertEquals(
        5002, Parser.expression("a in (1" + ", 1".repeat(5000) + ")", POSTGRES).args().size());
    Syntax union = Parser.statement("select 1" + " union select 1".repeat(5000), POSTGRES);
    assertEquals(5001, ((Syntax.Combined) union.query().body()).operands().size());
  }

  @Test
  void theDeepestTreeCanBeWalkedAndWritten() {
    int depth = Cursor.MOST_DEPTH - 1;
    Expr deep = Parser.expression("f(".repeat(depth) + "1" + ")".repeat(depth), POSTGRES);
    assertEquals(
        deep,
        Parser.expression(
            SqlWriter.plain(POSTGRES).write(deep.replace(Expr.Literal.class, one -> Exprs.ONE)),
            POSTGRES));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          /* a */ ( (SELECT 1))                             | true  | false
          with a as (select 1 from t) select 2              | true  | true
          table t                                           | true  | true
          select extract(year from now()), trim(from 'a')   | true  | false
          select 1 is not distinct from 2, 'from t'         | true  | false
          select trim((select a from t))                    | true  | true
          selection                                         | false | false
          update t set a = 1                                | false | true
          merge into t using u on true when matched then    | false | true
          insert into t select * from u                     | false | true
          insert into t values (1)                          | false | false
          set search_path = 'unclosed                       | false | false
          """)
  void tellsQueriesAndReadersByTheirWords(String sql, boolean query, boolean readsTable) {
    assertEquals(query, Parser.isQuery(sql, POSTGRES));
    assertEquals(readsTable, Parser.readsTable(sql, POSTGRES));
  }
}
