package dev.viewsmith.sql.parse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Span;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Any text gives a tree or a decline, quickly, with places that lie in the text. */
class ParserFuzzTest {
  private static final int TRIALS = Integer.getInteger("viewsmith.trials", 20_000);

  /** Far more than linear work needs on a busy machine, and less than quadratic work does. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final List<String> ODD_PIECES =
      List.of(
          "'", "\"", "`", "$$", "$", "\\", "/*", "*/", "--", "\n", "\0", "é", "\ud83d", "e'", "1e",
          ".", ":", ";");

  private final List<List<String>> samples =
      Stream.concat(
              Cases.read("statements.txt").stream().map(Cases.Case::sql),
              Cases.read("expressions.txt").stream().map(each -> "select " + each.sql()))
          .distinct()
          .map(
              sql ->
                  Lexer.split(sql, Dialects.POSTGRES.lexicon()).stream().map(Token::text).toList())
          .toList();
  private final List<String> pieces =
      Stream.concat(samples.stream().flatMap(List::stream), ODD_PIECES.stream()).toList();
  private final Random random = new Random(3);

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Test
  void survivesChangedQueries() {
    for (int trial = 0; trial < TRIALS; trial++) {
      List<String> tokens = new ArrayList<>(pick(samples));
      for (int changes = random.nextInt(4); changes > 0 && !tokens.isEmpty(); changes--) {
        int at = random.nextInt(tokens.size());
        switch (random.nextInt(5)) {
          case 0 -> tokens.remove(at);
          case 1 -> tokens.set(at, pick(pieces));
          case 2 -> tokens.add(at, pick(pieces));
          case 3 -> tokens.subList(at, tokens.size()).clear();
          default -> tokens.add(at, "(" + String.join(" ", pick(samples)) + ")");
        }
      }
      check(String.join(" ", tokens));
    }
  }

  @Test
  void survivesTokenSoup() {
    for (int trial = 0; trial < TRIALS; trial++) {
      check(
          "select "
              + Stream.generate(
                      () ->
                          pick(random.nextInt(8) == 0 ? ODD_PIECES : pieces)
                              + (random.nextInt(4) == 0 ? "" : " "))
                  .limit(random.nextInt(10))
                  .collect(Collectors.joining()));
    }
  }

  @Test
  void takesLinearTimeOnRepeatedText() {
    for (String piece :
        List.of(
            "+",
            "<-",
            "/*",
            "$a",
            "$a$ $b",
            "a.",
            "a.a,",
            "'",
            "(1),",
            "(select 1),",
            "x[",
            "a 'b',",
            "1 union select ",
            "f() over w,",
            "timestamp(1),")) {
      String sql = "select " + piece.repeat((Parser.MOST_CHARACTERS - 10) / piece.length()) + "1";
      assertTimeoutPreemptively(PATIENCE, () -> check(sql), piece);
    }
  }

  private static void check(String sql) {
    for (Dialect dialect : Cases.DIALECTS) {
      try {
        Span whole = new Span(0, sql.length());
        spans(sql, dialect)
            .forEach(span -> assertTrue(span.start() <= span.end() && whole.contains(span)));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(dialect + ": " + sql, e);
      }
    }
    assertNotNull(Shape.of(sql));
  }

  private static List<Span> spans(String sql, Dialect dialect) {
    List<Span> spans =
        new ArrayList<>(Lexer.split(sql, dialect.lexicon()).stream().map(Token::span).toList());
    try {
      Syntax syntax = Parser.statement(sql, dialect);
      spans.addAll(syntax.parameters().keySet());
      syntax.subqueries().forEach((span, query) -> assertEquals(span, query.span()));
      for (Syntax.Query query :
          Stream.concat(Stream.of(syntax.query()), syntax.subqueries().values().stream())
              .toList()) {
        spans.add(query.span());
        assertTrue(
            !(query.body() instanceof Syntax.Core core) || query.span().contains(core.span()));
      }
    } catch (Declined declined) {
      Optional.ofNullable(declined.decline().at()).ifPresent(spans::add);
    }
    return spans;
  }
}
