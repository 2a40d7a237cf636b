package dev.viewsmith.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExprReaderTest {
  private static Expr read(String sql) {
    return new ExprReader((table, column) -> Expr.column("", Words.fold(column)))
        .read(SqlParser.expression(sql));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          CEIL(month / 3.0)                     # ceil(month / 3.0)
          a + b * -c - d                        # (a + (b * (- c))) - d
          not a = 1 and b in (1, 2) or c is null # ((NOT (a = 1)) AND (b IN (1, 2))) OR (c IS NULL)
          x between 1 and 2 and y               # (x >= 1) AND (x <= 2) AND y
          x::int + 1                            # CAST(x AS INTEGER) + 1
          cast(x as decimal(10, 2))             # CAST(x AS DECIMAL(10,2))
          d >= date '2024-01-01'                # d >= CAST('2024-01-01' AS DATE)
          sum(x) filter (where y > 0)           # sum(CASE WHEN y > 0 THEN x END)
          'it''s' || 'a\\' || b                 # ('it''s' || 'a\\') || b
          extract(year from t at time zone 'UTC') # EXTRACT(YEAR FROM (t AT TIME ZONE 'UTC'))
          t >= date $3 - interval $4            # t >= (CAST($3 AS DATE) - CAST($4 AS INTERVAL))
          count(distinct x) /* a /* b */ c */   # count(DISTINCT x)
          """)
  void readsAndWrites(String sql, String written) {
    assertEquals(written, read(sql).toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a // 10",
        "a ^ 2",
        "a || b + 1",
        "1); drop table t; --",
        "(select 1)",
        "string_agg(a, ',' order by b)",
        "a b",
        "'open",
        ""
      })
  void declinesWhatItCannotBeSureOf(String sql) {
    assertThrows(Declined.class, () -> read(sql));
  }

  @Test
  void refusesDeepNestingAtOnce() {
    assertTrue(
        assertThrows(Declined.class, () -> read("(".repeat(500) + "1" + ")".repeat(500)))
            .getMessage()
            .contains("deep"));
  }

  @Test
  void namesThatDifferOnlyLateStayApartWithin63Bytes() {
    Names names = new Names(List.of("sales"));
    List<String> given =
        Stream.of("é".repeat(40) + "a", "é".repeat(40) + "b", "Sales", "a b", "a_b")
            .map(names::plain)
            .toList();
    assertEquals(5, Set.copyOf(given).size());
    assertTrue(
        given.stream()
            .allMatch(name -> name.getBytes(UTF_8).length <= 63 && !name.equals("sales")));
  }
}
