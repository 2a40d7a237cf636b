package dev.viewsmith.sources.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.viewsmith.lattice.api.InputException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresUriTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          postgres://me@db/shop | //db:6000/shop?user=me
          postgresql://me:p@s+s;w%2F&d@db:5433/my%20shop | //db:5433/my%20shop?user=me&password=p%40s%2Bs%3Bw%2F%26d
          postgres:// | //home:6000/usual
          postgres://[::1]:1,other/shop?connect_timeout=5&sslmode=require | //[::1]:1,other:6000/shop?connectTimeout=5&sslmode=require
          postgres:///shop?host=db&port=7&user=me | //db:7/shop?user=me
          postgres://me:${SECRET}@db:1/shop | //db:1/shop?user=me&password=${SECRET}
          """)
  void psqlsUrlsBecomeTheDrivers(String uri, String jdbc) {
    assertEquals(
        "jdbc:postgresql:" + jdbc,
        PostgresUri.toJdbc(uri, Map.of("PGHOST", "home", "PGPORT", "6000", "PGDATABASE", "usual")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://me:hunter/2@db/shop",
        "postgres://me:12/hunter@db",
        "postgres://me:hunter%@db/shop",
        "postgres://me:hunter/shop",
        "postgres://me:hunter@%2Ftmp/shop"
      })
  void aBadUrlIsNotQuoted(String uri) {
    assertFalse(
        assertThrows(InputException.class, () -> new SourceUrl(uri))
            .getMessage()
            .contains("hunter"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://me:a;b&hunter@db:1/shop",
        "jdbc:postgresql://db:1/shop?user=me&password=a;hunter"
      })
  void aPasswordIsShownAsItsVariable(String url) {
    assertEquals(
        "jdbc:postgresql://db:1/shop?user=me&password=${PGPASSWORD}",
        new SourceUrl(url).toString());
  }
}
