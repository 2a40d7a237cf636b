package dev.viewsmith.spark;

import dev.viewsmith.sql.dialect.Shipped;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SparkShippedTest {
  /** Spark does not reserve these, but it reads them as syntax where an alias could stand. */
  private static final List<String> SYNTAX =
      List.of(
          "anti",
          "asof",
          "between",
          "cluster",
          "distribute",
          "div",
          "ilike",
          "like",
          "limit",
          "minus",
          "pivot",
          "qualify",
          "semi",
          "sort",
          "tablesample",
          "true",
          "unpivot",
          "window");

  @Test
  void listsAreTheEnginesOwn() throws IOException {
    try (SparkEngine engine = SparkEngine.open()) {
      // TIME is reserved only on request, and is a common name for a column.
      List<List<String>> reserved =
          engine.rows(
              "SET spark.sql.ansi.enforceReservedKeywords = true; SELECT if(keyword = 'TIME',"
                  + " 'time?', lower(keyword)) FROM sql_keywords() WHERE reserved");
      Shipped.check(
          "spark.words",
          Stream.concat(SYNTAX.stream(), reserved.stream().map(row -> row.get(0)))
              .sorted()
              .toList());
      Shipped.check("spark.functions", new SparkFunctions().lines(engine.session()));
    }
  }
}
