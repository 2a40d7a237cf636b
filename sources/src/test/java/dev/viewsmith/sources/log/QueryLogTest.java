package dev.viewsmith.sources.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.parse.Shape;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryLogTest {
  @TempDir Path folder;

  private List<String> read(byte[] content) {
    Disk.write(folder.resolve("log"), out -> out.write(content));
    List<String> heard = new ArrayList<>();
    QueryLog.read(
        folder.resolve("log"),
        new QueryLog.Listener() {
          @Override
          public void statement(String sql, double weight) {
            heard.add((int) weight + " " + Words.brief(sql, 60));
          }

          @Override
          public void unreadable(String reason, double weight) {
            heard.add((int) weight + " ?");
          }
        });
    return heard;
  }

  private List<String> read(String text) {
    return read(text.getBytes(UTF_8));
  }

  @Test
  void semicolonsInStringsNamesAndCommentsEndNothing() {
    assertEquals(
        List.of("1 select ';', \"a;\", E'\\';', $x$;$x$ /* ; /* ; */ ; */", "1 select 2"),
        read(
            "-- one;\nselect ';', \"a;\", E'\\';', $x$;$x$ /* ; /* ; */ ; */;;\nselect 2; -- end"));
    assertEquals(
        List.of("1 select 'é'"), read("\uFEFFselect 'é';\r\n".getBytes(StandardCharsets.UTF_16LE)));
  }

  @Test
  void exportsAreReadByColumnName() {
    assertEquals(
        List.of("9 select a, b", "2 ?", "1 ?"),
        read(
            """
            userid,CALLS,Query
            1,9,"select a,
             b"
            1,2,<insufficient privilege>
            1,x,select 1
            """));
    assertEquals(
        List.of("3 select 1", "1 ?", "1 select 2"),
        read("{\"QUERY_TEXT\": \"select 1\", \"count\": 3}\n{oops\n{\"sql\": \"select 2\"}\n"));
  }

  @Test
  void serverLogsCountExecutionsOnly() {
    assertEquals(
        List.of("1 select 1 from t", "1 select $1"),
        read(
            """
            2025-01-01 10:00:00.000 UTC [1] LOG:  statement: select 1
            \tfrom t
            2025-01-01 10:00:01.000 UTC [1] LOG:  duration: 0.1 ms  parse S_1: select $1
            2025-01-01 10:00:01.000 UTC [1] LOG:  duration: 0.1 ms  bind S_1: select $1
            2025-01-01 10:00:01.000 UTC [1] LOG:  duration: 0.1 ms  execute S_1: select $1
            2025-01-01 10:00:01.000 UTC [1] DETAIL:  parameters: $1 = '5'
            """));
    assertEquals(
        List.of("1 select 1, 2"),
        read("2025-01-01 10:00:00.000 UTC,,,,,,,,,,,LOG,00000,\"statement: select 1,\n2\",,\n"));
    assertEquals(
        List.of("1 select 1"),
        read(
            """
            # Time: 2025-01-01T10:00:00Z
            # Query_time: 1.0  Lock_time: 0
            use shop;
            SET timestamp=1735725600;
            select 1;
            """));
  }

  @Test
  void shapesIgnoreFilterConstantsButNotGrains() {
    assertEquals(
        Shape.of("select a from f where b in (1, 2) and t >= '2025-02-01' /* x */"),
        Shape.of("SELECT a FROM f WHERE b IN (7) AND t >= '2025-03-01'"));
    assertNotEquals(
        Shape.of("select a from f where t >= '2025-02-01'"),
        Shape.of("select a from f where t >= '2025-02-02'"));
    assertNotEquals(
        Shape.of("select count(*) filter (where a = 1) from f"),
        Shape.of("select count(*) filter (where a = 2) from f"));
  }
}
