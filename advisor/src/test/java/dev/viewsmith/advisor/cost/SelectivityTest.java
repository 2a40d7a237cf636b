package dev.viewsmith.advisor.cost;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.sources.engine.TableStatistics;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectivityTest {
  /** The days of 2024, ten kinds, and the numbers from 0 to 1,000. */
  private static final Map<String, TableStatistics.Column> COLUMNS =
      Map.of(
          "ts",
          new TableStatistics.Column(1e6, 1_704_067_200, 1_735_689_600, 1),
          "kind",
          new TableStatistics.Column(10, 0, 0, 0),
          "n",
          new TableStatistics.Column(1000, 0, 1000, 0));

  private static final Star STAR =
      new Star(
          new Cube(
              "t",
              Path.of(""),
              null,
              null,
              List.of(),
              TableRef.of("t"),
              List.of(),
              new Levels(List.of()),
              List.of()),
          List.of(
              new Table(
                  "t",
                  null,
                  "t",
                  List.of(
                      new TableColumn("ts", "TIMESTAMP", null),
                      new TableColumn("kind", "VARCHAR", null),
                      new TableColumn("n", "INTEGER", null)),
                  List.of())));

  private static final Selectivity SELECTIVITY =
      new Selectivity(column -> Optional.ofNullable(COLUMNS.get(column.name())));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          kind in ('a', 'b') and n < 500                                       | 0.1
          kind = 'a' or kind = 'b' or kind = 'c'                               | 0.3
          250 <= n and n < 500                                                 | 0.25
          ts between '2024-04-01' and timestamp '2024-07-01 12:00:00'          | 0.25
          ts >= date_trunc('month', now() - interval '6 months')               | 0.5
          cast(ts as date) >= current_date - 37                                | 0.1
          not (n < 100)                                                        | 0.9
          """)
  void theShareOfRowsThatPass(String condition, double share) {
    assertEquals(share, SELECTIVITY.share(List.of(STAR.expression(condition))), 0.01);
  }

  @Test
  void aColumnMaySpanAllDoubles() {
    Selectivity widest =
        new Selectivity(
            column ->
                Optional.of(
                    new TableStatistics.Column(1000, -Double.MAX_VALUE, Double.MAX_VALUE, 0)));
    assertEquals(0.5, widest.share(List.of(STAR.expression("n > 0"))), 0.01);
    assertEquals(0.75, widest.share(List.of(STAR.expression("n < 9e307"))), 0.01);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          date_trunc('month', ts)  | 13
          cast(ts as date)         | 367
          extract(hour from ts)    | 24
          upper(kind)              | 10
          n > 3                    | 2
          """)
  void theValuesOfAnExpression(String value, double distinct) {
    assertEquals(distinct, SELECTIVITY.distinct(STAR.expression(value)), 0.5);
  }
}
