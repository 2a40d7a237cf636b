package dev.viewsmith.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Made-up queries on the Star Schema Benchmark's tables, no two of the same shape. */
final class Shapes {
  private record Dimension(String table, String join, List<String> levels, List<String> filters) {}

  private static final List<Dimension> DIMENSIONS =
      List.of(
          new Dimension(
              "dates",
              "lo_orderdate = d_datekey",
              List.of("d_year", "d_yearmonthnum", "d_dayofweek"),
              List.of("d_year = 1995", "d_yearmonthnum = 199603")),
          new Dimension(
              "customer",
              "lo_custkey = c_custkey",
              List.of("c_region", "c_nation", "c_city"),
              List.of("c_region = 'REGION1'", "c_nation = 'NATION07'")),
          new Dimension(
              "supplier",
              "lo_suppkey = s_suppkey",
              List.of("s_region", "s_nation", "s_city"),
              List.of("s_region = 'REGION2'", "s_nation = 'NATION12'")),
          new Dimension(
              "part",
              "lo_partkey = p_partkey",
              List.of("p_mfgr", "p_category", "p_brand1"),
              List.of("p_mfgr = 'MFGR#3'", "p_category = 'MFGR#24'")));

  private static final List<String> MEASURES =
      List.of("sum(lo_revenue)", "sum(lo_revenue - lo_supplycost)", "avg(lo_quantity)", "count(*)");

  private Shapes() {}

  /** Writes a log of up to a few thousand shapes. A shorter log is the start of a longer one. */
  static Path write(int shapes, Path folder) throws IOException {
    Random random = new Random(1);
    return Files.write(
        folder.resolve("shapes-" + shapes + ".sql"),
        Stream.generate(() -> query(random)).distinct().limit(shapes).toList());
  }

  private static String query(Random random) {
    List<String> groups = new ArrayList<>();
    List<String> filters = new ArrayList<>();
    StringBuilder from = new StringBuilder("lineorder");
    for (Dimension dimension : DIMENSIONS) {
      boolean grouped = random.nextInt(5) < 2;
      boolean filtered = random.nextInt(3) == 0;
      if (grouped) {
        groups.add(any(dimension.levels(), random));
      }
      if (filtered) {
        filters.add(any(dimension.filters(), random));
      }
      if (grouped || filtered) {
        from.append(" JOIN ").append(dimension.table()).append(" ON ").append(dimension.join());
      }
    }
    return "SELECT "
        + groups.stream().map(group -> group + ", ").collect(Collectors.joining())
        + any(MEASURES, random)
        + " AS value FROM "
        + from
        + (filters.isEmpty() ? "" : " WHERE " + String.join(" AND ", filters))
        + (groups.isEmpty() ? "" : " GROUP BY " + String.join(", ", groups))
        + ";";
  }

  private static String any(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
