package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParserOnEnginesTest {
  private static final int TRIALS = Integer.getInteger("viewsmith.trials", 3000);

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void groupsOperatorsAsTheEngineDoes(String name) {
    try (Engine engine = JdbcEngine.open(name)) {
      EngineAgreement.checkOperators(engine, 1, TRIALS);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void readsTextAsTheEngineDoes(String name) {
    try (Engine engine = JdbcEngine.open(name)) {
      EngineAgreement.checkTexts(engine, 2, TRIALS);
    }
  }
}
