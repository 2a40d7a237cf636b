package dev.viewsmith.sql.parse;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a file of cases: SQL, and under it an indented outline. A line such as [spark] picks
 * dialects.
 */
final class Cases {
  static final List<Dialect> DIALECTS = List.of(Dialects.DUCKDB, Dialects.POSTGRES, Dialects.SPARK);

  record Case(Dialect dialect, String sql, String outline) {}

  private Cases() {}

  static List<Case> read(String file) {
    List<Case> cases = new ArrayList<>();
    List<Dialect> dialects = DIALECTS;
    String sql = "";
    for (String line : lines(file)) {
      if (line.matches("\\[(all|duckdb|postgres|spark)[a-z ]*]")) {
        dialects =
            DIALECTS.stream()
                .filter(dialect -> line.equals("[all]") || line.contains(dialect.toString()))
                .toList();
      } else if (line.startsWith("  ")) {
        for (Dialect dialect : dialects) {
          cases.add(new Case(dialect, sql, line.strip()));
        }
      } else {
        sql = line;
      }
    }
    return cases;
  }

  private static List<String> lines(String file) {
    try (InputStream in = requireNonNull(Cases.class.getResourceAsStream(file))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("# "))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
