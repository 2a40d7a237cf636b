package dev.viewsmith.sql.parse;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Checks that the parser reads constant expressions as an engine does. The writer puts parentheses
 * around whatever could be grouped in two ways, so a wrong grouping shows as another value.
 */
public final class EngineAgreement {
  private static final List<String> NUMBERS =
      List.of("0", "1", "2", "3", "5", "7", "2.5", "1e1", "null");
  private static final List<String> TRUTHS = List.of("true", "false", "true", "false", "null");
  private static final List<String> TEXTS =
      List.of("'a'", "'b'", "'ab'", "'a%'", "'1'", "'true'", "'{\"a\": {\"a\": 1}}'");

  /** In a form, N stands for a number, B for a truth, T for text, J for JSON and D for a time. */
  private static final Map<Character, List<String>> FORMS =
      Map.of(
          'N',
              List.of(
                  "N + N",
                  "N - N",
                  "N * N",
                  "N / N",
                  "N % N",
                  "N ^ N",
                  "N // N",
                  "N div N",
                  "N & N",
                  "N | N",
                  "N << N",
                  "N >> N",
                  "- N",
                  "-N",
                  "+ N",
                  "N-N",
                  "N*N",
                  "N::int",
                  "B::int",
                  "T::int",
                  "case when B then N else N end",
                  "position(T in T)",
                  "array[N, N][1]",
                  "extract(hour from D)",
                  "(N)"),
          'B',
              List.of(
                  "B and B",
                  "B or B",
                  "not B",
                  "B = B",
                  "B <> B",
                  "B < B",
                  "B == B",
                  "B <=> B",
                  "N = N",
                  "N != N",
                  "N<N",
                  "N >= N",
                  "T = T",
                  "T < T",
                  "N is null",
                  "B is null",
                  "B is not null",
                  "B isnull",
                  "N notnull",
                  "B is true",
                  "B is not false",
                  "B is distinct from B",
                  "N is not distinct from N",
                  "N between N and N",
                  "B between B and B",
                  "N not between N and N",
                  "N in (N, N)",
                  "B in (B)",
                  "B not in (B, B)",
                  "T like T",
                  "T not ilike T",
                  "T like T escape '!'",
                  "T similar to T",
                  "T not similar to T",
                  "T ~ T",
                  "T !~ T",
                  "T rlike T",
                  "T not rlike T",
                  "N = any (array[N, N])",
                  "B <> all (array[B])",
                  "array[N] @> array[N]",
                  "array[N] && array[N]",
                  "N::boolean",
                  "D < D",
                  "(B)"),
          'T',
              List.of(
                  "T || T",
                  "T || N",
                  "N || T",
                  "T || B",
                  "N::string",
                  "N::text",
                  "B::text",
                  "J ->> 'a'",
                  "J->>'a'",
                  "J #>> '{a}'",
                  "T collate \"C\"",
                  "trim(leading T from T)",
                  "trim(T from T)",
                  "substring(T from N for N)",
                  "substring(T for N)",
                  "(T)"),
          'J', List.of("J -> 'a'", "(J)"),
          'D',
              List.of(
                  "D + interval '1' hour",
                  "D - interval '2 Hours'",
                  "D + interval 3 hours",
                  "D + interval -3 hours",
                  "D + N * interval '1' minute",
                  "D at time zone 'Asia/Tokyo'",
                  "D at time zone 'Asia/' || 'Tokyo'",
                  "D::date"));

  private static final Map<Character, List<String>> LEAVES =
      Map.of(
          'N',
          NUMBERS,
          'B',
          TRUTHS,
          'T',
          TEXTS,
          'J',
          List.of("'{\"a\": {\"a\": 1}}'::json"),
          'D',
          List.of("timestamp '2024-01-31 10:00:00'"));

  private static final List<String> PIECES =
      List.of(
          "a", "Z", "0", "1", "7", "41", "101", "x", "u", "U", "00e9", "n", "t", "b", "f", "r", "v",
          "%", "_", "\\", "\\", "\\", "\\\\", "'", "''", "\"", "\"\"", "$", "{", " ", "\n", "--",
          "/*", "é", "😀");
  private static final List<String> QUOTES =
      List.of("'_'", "'_'", "E'_'", "e'_'", "r'_'", "\"_\"", "R\"_\"", "$$_$$", "$q$_$q$");
  private static final int DEEPEST = 3;

  private final Engine engine;
  private final Random random;
  private final List<String> disagreements = new ArrayList<>();
  private int compared;

  private EngineAgreement(Engine engine, long seed) {
    this.engine = engine;
    random = new Random(seed);
  }

  /**
   * Compares some random mixes of operators, of which the engine and the parser must take a fair
   * share.
   */
  public static void checkOperators(Engine engine, long seed, int trials) {
    EngineAgreement check = new EngineAgreement(engine, seed);
    check.run(trials, () -> check.expression("NBBT".charAt(check.random.nextInt(4)), DEEPEST));
  }

  /** Compares some random quoted texts, with escapes of every engine. */
  public static void checkTexts(Engine engine, long seed, int trials) {
    EngineAgreement check = new EngineAgreement(engine, seed);
    check.run(trials, check::text);
  }

  private void run(int trials, Supplier<String> expressions) {
    for (int i = 0; i < trials; i++) {
      compare(expressions.get());
    }
    assertEquals(
        "",
        disagreements.stream()
            .sorted(Comparator.comparingInt(String::length))
            .limit(20)
            .collect(Collectors.joining("\n")));
    assertTrue(compared > trials / 10, "only " + compared + " of " + trials + " were compared");
  }

  private String expression(char type, int depth) {
    if (depth == 0 || (depth < DEEPEST && random.nextInt(5) < 2)) {
      return pick(requireNonNull(LEAVES.get(type)));
    }
    return Pattern.compile("\\b[NBTJD]\\b")
        .matcher(pick(requireNonNull(FORMS.get(type))))
        .replaceAll(
            hole -> Matcher.quoteReplacement(expression(hole.group().charAt(0), depth - 1)));
  }

  private String text() {
    return pick(QUOTES)
        .replace(
            "_",
            Stream.generate(() -> pick(PIECES))
                .limit(random.nextInt(6))
                .collect(Collectors.joining()));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void compare(String original) {
    String written;
    try {
      Expr parsed = Parser.expression(original, engine.dialect());
      if (parsed.contains(Expr.Name.class)) {
        return;
      }
      written = SqlWriter.plain(engine.dialect()).write(parsed);
    } catch (Declined declined) {
      return;
    }
    value(original)
        .ifPresent(
            expected -> {
              compared++;
              String actual = value(written).orElse("a failure");
              if (!actual.equals(expected)) {
                disagreements.add(
                    original + " is " + expected + ", but " + written + " is " + actual);
              }
            });
  }

  private Optional<String> value(String expression) {
    try {
      Engine.Result result = engine.run("SELECT " + expression + "\nAS v");
      return Optional.of(result.rows() + " of " + result.types());
    } catch (Engine.Failure refused) {
      return Optional.empty();
    }
  }
}
