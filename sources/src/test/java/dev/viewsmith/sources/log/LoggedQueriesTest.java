package dev.viewsmith.sources.log;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoggedQueriesTest {
  @TempDir Path folder;

  private List<LoggedQueries.Entry> read(String text) {
    Disk.write(folder.resolve("log"), text);
    return LoggedQueries.of(List.of(folder.resolve("log")), null, Progress.NONE);
  }

  private static String query(int constant) {
    return "select 1 from t where k = " + constant;
  }

  @Test
  void aShapeKeepsItsFirstFewOtherTexts() {
    assertEquals(
        List.of(
            new LoggedQueries.Entry(
                query(0),
                40,
                null,
                null,
                IntStream.rangeClosed(1, 8).mapToObj(LoggedQueriesTest::query).toList())),
        read(
            IntStream.range(0, 40)
                .mapToObj(i -> query(i / 2) + ";")
                .collect(Collectors.joining())));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query,calls,total_exec_time\nselect 1,2,\"3,000\"\n",
        "Query,Calls,Mean_Time\nselect 1,2,1500\n",
        """
        {"query": "select 1", "query_duration_ms": 1000}
        {"query": "select 1", "query_duration_ms": 2000}
        """,
        """
        LOG:  duration: 1500.0 ms  statement: select 1
        LOG:  statement: select 1
        LOG:  statement: /* viewsmith */ select 2
        """,
        """
        # Query_time: 1.000000  Lock_time: 0.1
        select 1;
        # Query_time: 2.000000  Lock_time: 0.1
        select 1;
        """
      })
  void timesAreSummedInSeconds(String log) {
    assertEquals(List.of(new LoggedQueries.Entry("select 1", 2, null, 3.0, List.of())), read(log));
  }
}
