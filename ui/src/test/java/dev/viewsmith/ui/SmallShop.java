package dev.viewsmith.ui;

import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A folder of small tables with a log. Two cubes share a level, and a third has none. */
final class SmallShop {
  private SmallShop() {}

  static Inputs writeTo(Path folder) {
    Path data = folder.resolve("data");
    Disk.createFolder(data);
    table(
        data.resolve("sales.csv"),
        "shop,item,units",
        2000,
        i -> "s" + i % 5 + ",i" + i % 7 + "," + i % 11);
    table(
        data.resolve("refunds.csv"),
        "shop,why,units",
        900,
        i -> "s" + i % 5 + ",w" + i % 3 + "," + i % 4);
    table(data.resolve("visits.csv"), "seconds,pages", 300, i -> i % 50 + "," + i % 9);
    Disk.write(
        folder.resolve("log.sql"),
        """
        SELECT shop, sum(units) FROM sales GROUP BY shop;
        SELECT item, sum(units) FROM sales GROUP BY item;
        SELECT why, sum(units) FROM refunds GROUP BY why;
        SELECT sum(seconds) FROM visits;
        SELECT * FROM (SELECT shop, sum(units) AS sold FROM sales GROUP BY shop) AS s
          JOIN (SELECT shop, sum(units) AS back FROM refunds GROUP BY shop) AS r ON s.shop = r.shop;
        SELECT * FROM sales WHERE shop = 's1';
        """);
    return new Inputs(List.of(data.toString()), List.of(folder.resolve("log.sql")));
  }

  private static void table(Path file, String header, int rows, IntFunction<String> row) {
    Disk.write(
        file,
        IntStream.range(0, rows)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }
}
