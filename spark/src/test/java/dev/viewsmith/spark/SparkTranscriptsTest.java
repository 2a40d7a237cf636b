package dev.viewsmith.spark;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.Transcript;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SparkTranscriptsTest {
  static Stream<String> transcripts() {
    return Transcript.NAMES.stream().filter(name -> new Transcript(name).runsOn("spark"));
  }

  @ParameterizedTest
  @MethodSource("transcripts")
  void everyRewriteIsAsShownAndGivesSparksOwnAnswer(String name) throws IOException {
    try (Engine database = SparkEngine.open()) {
      new Transcript(name).check(database);
    }
  }
}
