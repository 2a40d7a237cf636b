package dev.viewsmith.advisor.execution;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.sources.engine.Database;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultComparisonTest {
  private static Database.Rows column(String values) {
    return new Database.Rows(
        List.of("x"),
        List.of("DECIMAL(38,10)"),
        Stream.of(values.split(" ", -1))
            .map(value -> List.<Object>of(new BigDecimal(value)))
            .toList());
  }

  @ParameterizedTest
  @CsvSource({
    "0.33333333333333333333, 0.3333333333333333, true",
    "0.3333333333331111, 0.3333333333339999, true",
    "0.3333333333313333, 0.3333333333333333, false",
    "1.9999999999999999, 2, true",
    "0.0000000000000001, 0.0000000000000002, false",
    "0.0000000000000000, 0, true",
    "1234567890123.45, 1234567890123.46, false",
    "1.000000000001, 1.000000000002, false",
    "0.6666666666666667 2.50, 2.5000000000000000 0.66666666666666666667, true",
    "0.6666666666666667 1234567890123.45, 0.6666666666666667 1234567890123.46, false"
  })
  void onlyLongDecimalsMayDifferAndOnlyPastTwelveDigits(String a, String b, boolean same) {
    assertEquals(same, ResultComparison.difference(column(a), column(b)).isEmpty());
    assertEquals(same, ResultComparison.difference(column(b), column(a)).isEmpty());
  }
}
