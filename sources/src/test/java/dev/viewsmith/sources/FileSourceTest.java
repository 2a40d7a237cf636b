package dev.viewsmith.sources;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.cubefile.CubeWriter;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.StarChecks;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileSourceTest {
  private static final String ONE = "{fact: f.csv, dimensions: {k: [k]}}";
  private static final String JOINED =
      "{fact: f.csv, joins: {d: {table: d.csv, keys: {k: k}}}, dimensions: {k: [k, d.r]}}";

  private Scratch files;

  @BeforeEach
  void makeFolder(@TempDir Path folder) {
    files = new Scratch(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f.csv",
        "f.tsv",
        "f.csv.gz",
        "f.jsonl",
        "f.jsonl.gz",
        "f.parquet",
        "it's [1].csv"
      })
  void everyFormatGivesTheSameCounts(String name) {
    files.sql(
        "COPY (SELECT range % 7 AS k, 'v' || range % 3 AS \"Unit Name\", DATE '2024-01-01' +"
            + " CAST(range AS INTEGER) AS d FROM range(100)) TO 'DIR/"
            + name.replace("'", "''")
            + "'"
            + (name.contains("tsv") ? " (DELIMITER '\t')" : ""));
    assertEquals(
        List.of(100L, 7L, 21L, 4L, 15L),
        files.counts(
            "{fact: \""
                + name
                + "\", dimensions: {k: k, u: unit name, t: {time: d, grains: [day, week, month]}}}",
            "k",
            "k,unit name",
            "t_month",
            "t_week"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"parts", "parts/**/*.csv", "parts/**.csv"})
  void foldersAndGlobsMatchColumnsByName(String location) {
    files
        .write("parts/a.csv", "k,x\n1,a\n2,a\n")
        .write("parts/more/b.csv", "x,K\nb,2\n")
        .write("parts/_SUCCESS", "");
    assertEquals(
        List.of(3L, 2L, 2L),
        files.counts("{fact: '" + location + "', dimensions: {k: k, x: x}}", "k", "x"));
  }

  @Test
  void partitionFoldersGiveColumns() {
    files.sql(
        "COPY (SELECT range % 3 AS y, range % 5 AS k FROM range(30)) TO 'DIR/lake' (FORMAT parquet,"
            + " PARTITION_BY y)");
    assertEquals(List.of(30L, 15L), files.counts("{fact: lake, dimensions: {k: k, y: y}}", "k,y"));
  }

  @Test
  void codesStayCodesOnBothSidesOfAJoin() {
    files.write("f.csv", "k\n7\n7\n8\n").write("d.csv", "k,r\n007,a\n07,b\n7,c\n8,c\n");
    assertEquals(List.of(3L, 2L, 1L), files.counts(JOINED, "k", "r"));
    files.write("f.csv", "k\n007\n07\n7\n");
    assertEquals(List.of(3L, 3L, 3L), files.counts(JOINED, "k", "r"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"12B", "012", "12.5", "99999999999999999999", "NA"})
  void aLateValueOfAnotherKindIsKept(String late) {
    files.write("f.csv", "k\n" + "12\n".repeat(30_000) + late + "\n");
    assertEquals(List.of(30_001L, 2L), files.counts(ONE, "k"));
  }

  @Test
  void naIsMissingOnlyAmongNumbersAndDates() {
    files.write("f.csv", "land,n,d\nNA,NA,NULL\n,,2024-01-01\nDE,1,2024-01-01\nNULL,N/A,NA\n");
    assertEquals(
        List.of(4L, 4L, 2L, 2L),
        files.counts("{fact: f.csv, dimensions: {a: land, b: n, c: d}}", "land", "n", "d"));
  }

  @Test
  void valuesThatConcatenateAlikeAndEmptyTextAreTheirOwnGroups() {
    files.sql(
        "COPY (FROM (VALUES ('ab', 'c', NULL), ('a', 'bc', '')) t(a, b, c)) TO 'DIR/f.parquet'");
    assertEquals(
        List.of(2L, 2L, 2L),
        files.counts("{fact: f.parquet, dimensions: {a: a, b: b, c: c}}", "a,b", "c"));
  }

  @Test
  void chainsKeepUnmatchedRowsAndBareNamesMeanTheFactTable() {
    files
        .write("f.csv", "k,name\n1,x\n2,y\n9,y\n,z\n")
        .write("d.csv", "k,r,name\n1,N,p\n2,S,p\n")
        .write("r.csv", "id,land\nN,A\nS,A\n");
    String cube =
        "{fact: f.csv, joins: {r: {table: r.csv, keys: {d.r: id}}, d: {table: d.csv, keys: {K:"
            + " k}}}, dimensions: {k: [k, r.land], n: [{name: n, sql: upper(name)}]}}";
    assertEquals(List.of(4L, 2L, 3L), files.counts(cube, "land", "n"));
    try (Source source = files.open(cube)) {
      assertEquals(
          Map.of("d", 2L, "r", 2L),
          new StarChecks(source.star(), source.database()).unmatchedRows());
    }
  }

  @Test
  void aZoneMovesDaysAndTheMachinesZoneDoesNot() {
    files.write(
        "f.csv", "t,u\n2024-03-01 10:00Z,2024-01-31 23:30\n2024-03-01 18:45Z,2024-01-01 00:30\n");
    String cube =
        "{fact: f.csv, dimensions: {a: {time: t, grains: day}, b: {time: t, grains: day, zone:"
            + " Asia/Kolkata}, c: {time: u, grains: month}}}";
    TimeZone machine = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
    try {
      assertEquals(List.of(2L, 1L, 2L, 1L), files.counts(cube, "a_day", "b_day", "c_month"));
    } finally {
      TimeZone.setDefault(machine);
    }
  }

  @Test
  void theEngineReadsNoOtherFile() {
    files.write("f.csv", "k\n1\n").write("secret.csv", "k\n2\n");
    try (Source source = files.open(ONE)) {
      assertThrows(
          Database.Refusal.class,
          () ->
              source
                  .database()
                  .query("FROM read_csv('" + files.folder().resolve("secret.csv") + "')"));
    }
  }

  @Test
  void mistakesInTheDataNameTheirCause() {
    files.refuses(ONE, "f.csv", "no file");
    files.write("f.csv", "k,x\n").refuses(ONE, "f.csv", "no rows");
    files.write("f.csv", "k,x\n1,2\n1,2,3\n").refuses(ONE, "f.csv, line 3", "more fields");
    files.write("f.csv", "k,x\n1,2\n1\n").refuses(ONE, "f.csv, line 3", "fewer fields");
    files.write("f.csv", "k,K\n1,2\n").refuses(ONE, "two columns");
    files
        .write("f.csv", "k,x\n1,a\n")
        .write("d.csv", "k,r\n1,N\n1,S\n2,S\n")
        .refuses(JOINED, "k = 1", "d.csv", "gives 2 rows");
    files.refuses("{fact: f.csv, dimensions: {k: [kk]}}", "'kk'", "Did you mean 'k'");
    files.refuses("{fact: f.csv, dimensions: {k: {time: x, grains: day}}}", "'x'", "not dates");
    files.refuses(
        "{fact: f.csv, dimensions: {k: [{name: n, sql: 'cast(x as int)'}]}}", "Level 'n'");
    files.refuses(
        "{fact: f.csv, dimensions: {k: [{name: n, sql: nosuch(x)}]}}", "Level 'n'", "nosuch");
    files.refuses("{fact: f.csv, dimensions: {k: k}, measures: {m: k}}", "Measure 'm'", "sum(k)");
    files
        .write("f.jsonl", "{\"k\": 1}\n{\"k\": \n")
        .refuses(ONE.replace("csv", "jsonl"), "f.jsonl");
    files.write("f.parquet", "not parquet").refuses(ONE.replace("csv", "parquet"), "f.parquet");
  }

  @Test
  void mistakesInTheCubeFileNameTheirLine() {
    files.refuses("fact: f.csv\ndimenions: {}", "line 2", "Did you mean 'dimensions'");
    files.refuses("fact: f.csv\ndimensions:\n  a: [x]\n  a: [y]", "line 4", "twice");
    files.refuses("fact: f.csv\ndimensions:\n  a: {time: t, grains: [weak]}", "line 3", "'week'");
    files.refuses("fact: f.csv\ndimensions:\n  a: [x\n", "not valid YAML");
    files.refuses("version: 2\nfact: f.csv", "Upgrade");
  }

  @Test
  void aWrittenCubeReadsBackTheSame() {
    String text =
        "{fact: f.csv, joins: {d: {table: d.csv, keys: {k: k}}}, dimensions: {p: [[no, d.r], [no,"
            + " {name: b, sql: x + 1}]], t: {time: t, grains: [week, day, year], zone: UTC}},"
            + " measures: {m: sum(x)}}";
    Cube cube = CubeReader.parse("cube.yaml", text, files.folder());
    Cube again =
        CubeReader.parse(
            "cube.json", CubeWriter.json(cube, path -> path).toString(), files.folder());
    assertEquals(
        List.of(cube.joins(), cube.levels().dimensions(), cube.measures()),
        List.of(again.joins(), again.levels().dimensions(), again.measures()));
  }
}
