package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Effects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transcripts of statements, each followed by "runs" or by the reason why it is not run. */
class EffectsTest {
  private static final Path TRANSCRIPTS = Path.of("src/test/resources/effects");

  @TempDir Path folder;

  private static String read(String engine, String ending) throws IOException {
    return Files.readString(TRANSCRIPTS.resolve("any" + ending))
        + Files.readString(TRANSCRIPTS.resolve(engine + ending));
  }

  private Source open(String url, String script) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(connection, script);
    }
    Path cube = folder.resolve("cube.yaml");
    Disk.write(cube, "source: " + url + "\nfact: sales\ndimensions: {kind: kind}");
    return Source.open(CubeReader.read(cube), Progress.NONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void onlyQueriesWithNoEffectRun(String engine) throws IOException, SQLException {
    String url =
        engine.equals("postgres")
            ? Engines.postgresUrl()
            : "jdbc:duckdb:" + folder.resolve("shop.duckdb");
    String expected = read(engine, ".txt");
    try (Source source = open(url, read(engine, ".sql"))) {
      Database database = source.database();
      Effects effects = database.effects();
      StringBuilder actual = new StringBuilder();
      for (String sql : expected.lines().filter(line -> !line.startsWith(" ")).toList()) {
        Optional<String> reason = effects.reasonNotToRun(sql);
        actual.append(sql).append("\n  ").append(reason.orElse("runs")).append('\n');
        if (reason.isEmpty() && expected.contains(sql + "\n  runs\n")) {
          database.time(sql, Duration.ofMinutes(1), row -> {});
        }
      }
      assertEquals(expected, actual.toString());
    }
  }

  @Test
  void anOperatorThatAKeywordStandsForIsFound() throws IOException, SQLException {
    String script =
        """
        CREATE TABLE sales (kind int);
        CREATE FUNCTION alike(int, int) RETURNS boolean LANGUAGE sql AS 'SELECT true';
        CREATE OPERATOR ~~ (LEFTARG = int, RIGHTARG = int, FUNCTION = alike)
        """;
    try (Source source = open(Engines.postgresUrl(), script)) {
      assertEquals(
          Optional.of("it uses the function alike through the operator ~~, which is volatile"),
          source.database().effects().reasonNotToRun("select 1 like 2"));
    }
  }

  @Test
  void aBackslashCannotHideACall() throws IOException, SQLException {
    String url = Engines.postgresUrl() + "&options=-c%20standard_conforming_strings=off";
    try (Source source = open(url, "CREATE TABLE sales (kind int)")) {
      Effects effects = source.database().effects();
      for (String sql : List.of("select '\\'', random() --'", "select e''\n'\\'', random() --'")) {
        assertTrue(effects.reasonNotToRun(sql).orElseThrow().contains("two ways"), sql);
      }
      assertEquals(Optional.empty(), effects.reasonNotToRun("select 'a' from sales"));
    }
  }
}
