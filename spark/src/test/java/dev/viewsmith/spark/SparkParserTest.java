package dev.viewsmith.spark;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.parse.EngineAgreement;
import org.junit.jupiter.api.Test;

class SparkParserTest {
  private static final int TRIALS = Integer.getInteger("viewsmith.trials", 120);

  @Test
  void groupsOperatorsAsSparkDoes() {
    try (Engine engine = SparkEngine.open()) {
      EngineAgreement.checkOperators(engine, 1, TRIALS);
    }
  }

  @Test
  void readsTextAsSparkDoes() {
    try (Engine engine = SparkEngine.open()) {
      EngineAgreement.checkTexts(engine, 2, TRIALS);
    }
  }
}
