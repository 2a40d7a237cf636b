package dev.viewsmith.sql.parse;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LexerTest {
  private static String values(String sql, Dialect dialect) {
    return Lexer.split(sql, dialect.lexicon()).stream()
        .map(token -> token.isFlawed() ? "flawed:" + token.text() : token.value())
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " gives ",
      quoteCharacter = '¶',
      textBlock =
          """
          a<-1 a<>-+1 a@-1 a*/*c*/b      gives a < - 1 a <> - + 1 a @- 1 a * b
          a /* b /* c */ d */ e -- f     gives a e
          a /* b /* c */                 gives a flawed:/* b /* c */
          'it''s' "a""b" `c``d` ""       gives it's a"b c`d flawed:""
          $$a'b$$ $t$a$$b$t$ a$b         gives a'b a$$b a$b
          1 1. .5 1e-3 1e 0x10 1_0 1e9999 gives 1 1. .5 1e-3 flawed:1e flawed:0x10 flawed:1_0 flawed:1e9999
          x'1f' U&'a' a 'unclosed        gives flawed:x'1f' flawed:U&'a' a flawed:'unclosed
          a::b :c d[e:f] array[:g] $1 $h gives a :: b c d [ e : f ] array [ g ] 1 h
          """)
  void cutsAsPostgresDoes(String sql, String expected) {
    assertEquals(expected, values(sql, Dialects.POSTGRES));
  }

  @Test
  void cutsAsSparkDoes() {
    assertEquals("a != - 1 <=> b", values("a!=-1<=>b", Dialects.SPARK));
    assertEquals("a c", values("a -- b \\\n still b\nc", Dialects.SPARK));
    assertEquals("a c", values("a /* /*+ b */ c", Dialects.SPARK));
    assertEquals(Token.Type.STRING, Lexer.split("\"a\"", Dialects.SPARK.lexicon()).get(0).type());
  }

  @Test
  void onlyBareWordsAreKeywords() {
    assertEquals(
        List.of(true, false, false),
        Lexer.split("FROM \"from\" 'from'", Dialects.POSTGRES.lexicon()).stream()
            .map(token -> token.is("from"))
            .toList());
  }

  @Test
  void skipsBlanks() {
    assertEquals(15, Lexer.skipBlank("a -- b\n/* c */ d", 1));
    assertEquals(1, Lexer.skipBlank(" /* never closed", 0));
  }
}
