package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One command's outcome. */
record Run(int status, String out, String err) {
  static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Viewsmith.run(
            new Console(new PrintWriter(out), new PrintWriter(err), false),
            Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  String text() {
    assertEquals(0, status, err);
    return out;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(text());
  }

  void isMistake(String word) {
    assertEquals(2, status, err);
    assertEquals("", out);
    assertTrue(err.contains(word) && !err.contains("Exception"), err);
  }
}
