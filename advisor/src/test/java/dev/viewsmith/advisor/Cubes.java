package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.jdbc.DuckDb;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Cubes over made-up tables. */
final class Cubes {
  private Cubes() {}

  /** Writes a query's rows as the fact table {@code f}, and returns a cube file over it. */
  static Path of(Path folder, String query, String rest) {
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute("COPY (" + query + ") TO '" + folder.resolve("f.parquet") + "'");
    }
    Disk.write(folder.resolve("cube.yaml"), "fact: f.parquet\n" + rest);
    return folder.resolve("cube.yaml");
  }

  /** Returns 60,000 skewed and correlated rows with 144 views. */
  static Path skewed(Path folder) {
    return of(
        folder,
        """
        SELECT *, a0 % 20 AS a1, b0 % 9 AS b1, (a0 + floor(pow(6, hash(n * 8 + 3) / 2e19))) % 40 AS c, 'e' || hash(n * 8 + 5) % 3 AS e, hash(n * 8 + 6) % 2 AS g
        FROM (SELECT range AS n, floor(pow(900, hash(range * 8 + 1) / 2e19)) AS a0, floor(pow(300, hash(range * 8 + 2) / 2e19)) AS b0,
                     floor(pow(24, hash(range * 8 + 4) / 2e19)) AS d FROM range(60000))
        """,
        "dimensions: {a: [a0, a1], b: [b0, b1], c: c, d: d, e: e, g: g}\nmeasures: {mean: avg(n)}");
  }

  static Map<List<String>, Long> rows(Sizes sizes) {
    return sizes.views().stream().collect(Collectors.toMap(ViewSize::levels, ViewSize::rows));
  }
}
