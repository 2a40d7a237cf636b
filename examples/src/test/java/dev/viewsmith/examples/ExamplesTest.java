package dev.viewsmith.examples;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Dialects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  @TempDir Path folder;

  /** Returns the fact rows and the groups of each dimension's first level. */
  private List<Long> counts(String name) {
    Cube cube = CubeReader.read(Examples.named(name).writeTo(folder.resolve(name), Progress.NONE));
    try (Source source = Source.open(cube, Progress.NONE)) {
      assertTrue(
          new StarChecks(source.star(), source.database())
              .unmatchedRows().values().stream().allMatch(rows -> rows == 0));
      Facts facts = source.facts(source.star());
      long[] groups =
          facts.count(cube.levels().byDimension().stream().limit(3).toList(), Progress.NONE);
      return LongStream.concat(LongStream.of(facts.rowCount()), Arrays.stream(groups))
          .boxed()
          .toList();
    }
  }

  @Test
  void publishedDataHasItsKnownSizes() {
    assertEquals(86_837, counts("foodmart").get(0));
    assertEquals(List.of(60_175L, 2000L, 100L, 1000L), counts("textbook,scale=0.01"));
    assertEquals(6005, counts("tpch,scale=0.001").get(0));
  }

  @Test
  void generatorsFillThePapersSchemas() {
    assertEquals(List.of(50_000L, 1000L, 100L, 2000L), counts("shukla-2,zipf=0"));
    assertEquals(List.of(50_000L, 100L, 100L), counts("shukla-3"));
    assertEquals(List.of(60_000L, 500L, 1000L, 2000L), counts("nadeau-normal,rows=60000"));
    assertTrue(
        counts("nadeau-pareto,rows=5000").get(3) < counts("nadeau-uniform,rows=5000").get(3));
  }

  @Test
  void aSeedDecidesTheData() {
    assertEquals(counts("shukla-1,seed=1"), counts("shukla-1"));
    assertNotEquals(counts("shukla-1,seed=2"), counts("shukla-1,seed=3"));
  }

  @Test
  void nothingIsOverwrittenAndBadSettingsAreRefused() {
    Disk.write(folder.resolve("facts.parquet"), "mine");
    assertThrows(
        InputException.class, () -> Examples.named("shukla-3").writeTo(folder, Progress.NONE));
    assertArrayEquals(new String[] {"facts.parquet"}, folder.toFile().list());
    assertThrows(InputException.class, () -> Examples.named("tpch,scale=0"));
    assertThrows(InputException.class, () -> Examples.named("tpch,size=1"));
  }

  @Test
  void theStarSchemaHasItsSizesAndItsQueriesRun() throws IOException {
    Example example = Examples.named("ssb,scale=0.002");
    Path file = example.writeTo(folder, Progress.NONE);
    List<String> queries =
        Files.readAllLines(example.workloads(file).get(0)).stream()
            .filter(line -> line.startsWith("SELECT"))
            .toList();
    assertEquals(4 * 13, queries.size());
    assertNotEquals(queries.subList(0, 13), queries.subList(13, 26));
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute("ATTACH " + Dialects.DUCKDB.text(file.toString()) + " AS ssb; USE ssb");
      assertEquals(
          12_000,
          database
              .query(
                  "SELECT count(*) FROM lineorder JOIN customer ON lo_custkey = c_custkey JOIN part"
                      + " ON lo_partkey = p_partkey JOIN supplier ON lo_suppkey = s_suppkey JOIN"
                      + " dates ON lo_orderdate = d_datekey")
              .number(0)
              .longValue());
      queries.subList(0, 13).forEach(database::query);
      assertTrue(database.query(queries.get(0)).number(0).longValue() > 0);
    }
  }
}
