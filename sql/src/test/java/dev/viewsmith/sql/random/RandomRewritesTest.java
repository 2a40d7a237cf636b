package dev.viewsmith.sql.random;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.sql.Answers;
import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import dev.viewsmith.sql.Warehouse;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.rewrite.Rewriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random queries on random snowflakes. Each rewrite must give the engine's own answer, in the
 * cube's time zone and in others. {@code -Dviewsmith.queries} and {@code -Dviewsmith.seed} set how
 * many run on each engine, and which.
 */
class RandomRewritesTest {
  private static final int QUERIES = Integer.getInteger("viewsmith.queries", 400);
  private static final int QUERIES_PER_SCHEMA = 100;

  /**
   * The views besides the finest, each made for one query, so that others meet views that barely
   * do.
   */
  private static final int TAILORED_VIEWS = 12;

  private final List<String> wrong = new ArrayList<>();
  private final Map<Cause, Integer> declined = new TreeMap<>();
  private int run;
  private int rewritten;
  private int answerable;
  private int answered;

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void nineInTenThatAViewCouldAnswerAreRewrittenAndNoneWrongly(String name) {
    long first = Long.getLong("viewsmith.seed", 1);
    try (Engine engine = JdbcEngine.open(name)) {
      for (long seed = first; seed < first + QUERIES / QUERIES_PER_SCHEMA; seed++) {
        engine.run(
            "create schema s" + seed + "; set search_path = s" + seed + "; set time zone 'UTC'");
        trySchema(engine, seed);
        engine.run("reset search_path; drop schema s" + seed + " cascade");
      }
    }
    String figures =
        "| %s | %,d | %,d | %.1f%% | %d |"
            .formatted(name, run, rewritten, 100.0 * answered / answerable, wrong.size());
    System.out.println(figures);
    assertEquals("", wrong.stream().limit(5).collect(Collectors.joining("\n\n")), figures);
    assertTrue(run >= 0.9 * QUERIES && answered >= 0.9 * answerable, figures + declined);
  }

  private void trySchema(Engine engine, long seed) {
    Dice dice = new Dice(new Random(seed * 7919));
    Snowflake schema = Snowflake.of(dice);
    schema.script().forEach(engine::run);
    List<RandomQuery> queries =
        Stream.generate(
                () -> new RandomQuery(dice, schema, engine.dialect().equals(Dialects.POSTGRES)))
            .limit(QUERIES_PER_SCHEMA)
            .toList();
    Rewriter rewriter =
        new Warehouse(engine, schema.cube())
            .build(queries.stream().map(query -> query.sql).toList(), TAILORED_VIEWS);
    for (RandomQuery query : queries) {
      engine.run(
          "set time zone '"
              + dice.of(schema.zone(), schema.zone(), "UTC", "America/Santiago")
              + "'");
      Function<String, Engine.Result> answer =
          sql -> query.values.isEmpty() ? engine.run(sql) : engine.run(sql, query.values);
      Engine.Result before;
      try {
        before = answer.apply(query.sql);
      } catch (Engine.Failure e) {
        continue;
      }
      Rewriter.Rewritten rewrite = rewriter.rewrite(query.sql);
      count(query, rewrite);
      try {
        Optional.ofNullable(rewrite.sql())
            .flatMap(sql -> Answers.difference(before, answer.apply(sql), query.ordered))
            .ifPresent(
                difference ->
                    wrong.add(
                        "seed "
                            + seed
                            + ": "
                            + difference
                            + "\n"
                            + query.sql
                            + " "
                            + query.values
                            + "\n"
                            + rewrite.sql()));
      } catch (Engine.Failure e) {
        wrong.add("seed " + seed + ": " + query.sql + " " + query.values + "\n" + e.getMessage());
      }
    }
  }

  /** A query counts as answered only if every one of its SELECTs is. */
  private void count(RandomQuery query, Rewriter.Rewritten rewrite) {
    run++;
    rewritten += rewrite.sql() == null ? 0 : 1;
    if (!query.trap) {
      answerable++;
      answered += rewrite.declines().isEmpty() ? 1 : 0;
      rewrite.declines().forEach(decline -> declined.merge(decline.cause(), 1, Integer::sum));
    }
  }
}
