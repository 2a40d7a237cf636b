package dev.viewsmith.advisor;

import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A made-up star whose rows are awkward on purpose: empty and unmatched keys, and two cities of one
 * name.
 */
final class Shop {
  static final Path WORKLOAD = Path.of("src/test/resources/shop/workload.sql");
  static final Path TRAPS = Path.of("src/test/resources/shop/traps.sql");

  private Shop() {}

  static Path write(Path folder, long seed, int rows) {
    Random random = new Random(seed);
    Function<String, String> any =
        choices -> choices.split(",", -1)[random.nextInt(choices.split(",", -1).length)];
    Disk.write(
        folder.resolve("sales.csv"),
        Stream.generate(
                () ->
                    String.join(
                        ",",
                        LocalDateTime.of(2024, 12, 20, 0, 0)
                            .plusHours(random.nextInt(1200))
                            .toString(),
                        any.apply("1,2,3,4,9,"),
                        any.apply("tea,rice,lamp,"),
                        any.apply("web,desk"),
                        "c" + random.nextInt(5),
                        "" + (1 + random.nextInt(5)),
                        "" + random.nextInt(4000) / 100.0,
                        any.apply("5,10,,"),
                        "60000000000000000" + (10 + random.nextInt(80))))
            .limit(rows)
            .collect(
                Collectors.joining(
                    "\n", "ts,store,product,order,customer,qty,price,discount,bytes\n", "\n")));
    Disk.write(
        folder.resolve("stores.csv"),
        """
        store,city,state,region
        1,Springfield,IL,North
        2,Springfield,MO,South
        3,Chicago,IL,North
        4,Nowhere,XX,
        """);
    Disk.write(
        folder.resolve("cube.yaml"),
        """
        name: shop
        fact: sales.csv
        joins: {stores: {table: stores.csv, keys: {store: store}}}
        dimensions:
          sold: {time: ts, grains: [day, week, month, year]}
          store: [store, stores.city, stores.state, stores.region]
          product: [product]
          channel: [order]
          customer: [customer]
        measures: {units: sum(qty)}
        """);
    return folder.resolve("cube.yaml");
  }

  static Plan plan(Path cube, Path... workloads) {
    try (Advisor advisor = Advisor.open(cube)) {
      return advisor.advise(
          AdviceRequest.defaults()
              .withBudget(Budget.parse("1000%"))
              .withWorkloads(List.of(workloads)));
    }
  }
}
