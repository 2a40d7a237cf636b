package dev.viewsmith.sql.parse;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          select a from f where b in (_)                          | 1, 2                  | 7 /* x */             | true
          select a from f _ b = 1                                 | where                 | WHERE                 | true
          select a from f limit _                                 | 10                    | 20                    | true
          select a from f having sum(b) > _                       | 1                     | 2                     | true
          select a from f where t >= _                            | '2025-02-01'          | '2025-03-01'          | true
          select a from f where t >= _                            | '2025-02-01'          | '2025-02-02'          | false
          select a from f where t <= _                            | '2025-02-27'          | '2025-02-28'          | false
          select a from f where t <= '2025-02-_'                  | 11 23:59:59.999999    | 12 23:59:59.999999    | true
          select a from f where t <= '2025-02-_'                  | 11 23:59:59.999999    | 11 23:59:59           | false
          select a from f where t <= '2025-02-_'                  | 11 23:59:59.999999    | 28 23:59:59.999999    | false
          select a = _ from f                                     | 1                     | 2                     | false
          select count(*) filter (where a = _) from f             | 1                     | 2                     | false
          select a from f having count(*) filter (where b in (_)) | 1                     | 2                     | false
          select a from f having bool_or(b = _)                   | 1                     | 2                     | false
          select a from f having stddev(b - _) > 1                | 1                     | 2                     | false
          select a from f where a in (select sum(b - _) from f)   | 1                     | 2                     | false
          """)
  void ignoresOnlyTheConstantsThatNoViewDependsOn(
      String sql, String one, String other, boolean same) {
    Pattern blank = Pattern.compile("(?<![a-z])_");
    assertEquals(
        same,
        Shape.of(blank.matcher(sql).replaceAll(one))
            .equals(Shape.of(blank.matcher(sql).replaceAll(other))));
  }
}
