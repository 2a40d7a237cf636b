package dev.viewsmith.sql;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TranscriptsTest {
  static Stream<Arguments> transcripts() {
    return Transcript.NAMES.stream()
        .flatMap(
            name ->
                Stream.of("duckdb", "postgres")
                    .filter(new Transcript(name)::runsOn)
                    .map(engine -> Arguments.of(name, engine)));
  }

  @ParameterizedTest
  @MethodSource("transcripts")
  void everyRewriteIsAsShownAndGivesTheEnginesOwnAnswer(String name, String engine)
      throws IOException {
    try (Engine database = JdbcEngine.open(engine)) {
      new Transcript(name).check(database);
    }
  }
}
