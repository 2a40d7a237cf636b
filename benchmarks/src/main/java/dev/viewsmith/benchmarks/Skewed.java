package dev.viewsmith.benchmarks;

import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Dialects;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** A table of independent dimensions whose values follow Zipf's law, with 1,536 views. */
final class Skewed {
  private static final int[][] COUNTS = {
    {3650, 73, 10}, {20_000, 400, 20}, {1000, 50}, {5000}, {24}, {6}, {50}, {2}
  };

  private Skewed() {}

  /** Writes the table as {@code skewed-ROWS.parquet}, and returns its cube file. */
  static Path write(Path folder, long rows) {
    return write(folder, "skewed-" + rows, rows, COUNTS);
  }

  static Path write(Path folder, String name, long rows, int[][] counts) {
    List<String> columns = new ArrayList<>();
    StringBuilder cube = new StringBuilder("fact: " + name + ".parquet\ndimensions:\n");
    for (int d = 0; d < counts.length; d++) {
      String value =
          "CAST(floor(pow("
              + (counts[d][0] + 1)
              + ", hash(range * 256 + "
              + d
              + ") / 1.8446744073709552e19)) AS INTEGER)";
      StringJoiner levels = new StringJoiner(", ", "  d" + d + ": [", "]\n");
      for (int level = 0; level < counts[d].length; level++) {
        value += " % " + counts[d][level];
        columns.add(value + " AS d" + d + "_" + level);
        levels.add("d" + d + "_" + level);
      }
      cube.append(levels);
    }
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute(
          "COPY (SELECT "
              + String.join(", ", columns)
              + " FROM range("
              + rows
              + ")) TO "
              + Dialects.DUCKDB.text(folder.resolve(name + ".parquet").toString()));
    }
    Disk.write(folder.resolve(name + ".yaml"), cube.toString());
    return folder.resolve(name + ".yaml");
  }

  /** Returns the levels of a seeded choice of views. */
  static List<List<String>> someViews(Levels levels, int count) {
    List<View> views = new ArrayList<>(Lattice.list(levels));
    views.remove(View.TOTAL);
    Collections.shuffle(views, new Random(1));
    return views.stream().limit(count).map(view -> levels.names(levels.leading(view))).toList();
  }
}
