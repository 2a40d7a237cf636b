package dev.viewsmith.examples;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;

/**
 * The papers' made-up fact tables. Dimensions are independent of each other, and each level's
 * values are dealt out evenly among those of the next coarser level.
 */
final class Synthetic {
  private static final int[][] NADEAU = {{500, 50, 5}, {1000, 200, 50}, {2000, 1000, 200}};

  /** Nadeau and Teorey's shape, which is close to Zipf's law with an exponent of 1. */
  private static final double PARETO_SHAPE = 1e-6;

  private Synthetic() {}

  /** Draws one of some values, numbered from 0. */
  interface Draw {
    int next(RandomGenerator random, int values);
  }

  /**
   * Returns a schema of Shukla, Deshpande, Naughton and Ramasamy (1996), whose skew is a setting.
   */
  static Example shukla(int number, double rows, int[][] schema) {
    return new Example(
        "shukla-" + number,
        "Schema " + number + " of Shukla and others, with Zipf skew",
        Map.of("rows", rows, "zipf", 0.8, "seed", 1.0),
        (folder, settings) ->
            write(
                folder,
                "shukla_" + number,
                settings,
                schema,
                zipf(requireNonNull(settings.get("zipf")))));
  }

  /** Returns the schema of Nadeau and Teorey's Table 4. */
  static Example nadeau(String distribution, Draw draw) {
    return new Example(
        "nadeau-" + distribution,
        "Nadeau and Teorey's schema, with " + distribution + " values",
        Map.of("rows", 1e6, "seed", 1.0),
        (folder, settings) -> write(folder, "nadeau_" + distribution, settings, NADEAU, draw));
  }

  private static Draw zipf(double exponent) {
    Map<Integer, ZipfDistribution> made = new HashMap<>();
    return (random, values) ->
        exponent == 0
            ? random.nextInt(values)
            : made.computeIfAbsent(values, count -> new ZipfDistribution(random, count, exponent))
                    .sample()
                - 1;
  }

  /** Centred on the domain, with a standard deviation of half its width. */
  static int normal(RandomGenerator random, int values) {
    while (true) {
      double value = (1 + random.nextGaussian()) * values / 2;
      if (value >= 0 && value < values) {
        return (int) value;
      }
    }
  }

  static int pareto(RandomGenerator random, int values) {
    double mass = -Math.expm1(-PARETO_SHAPE * Math.log(values + 1.0));
    return Math.min(values, (int) Math.exp(-Math.log1p(-random.nextDouble() * mass) / PARETO_SHAPE))
        - 1;
  }

  private static void write(
      ExampleFolder folder, String name, Map<String, Double> settings, int[][] schema, Draw draw)
      throws IOException {
    StringBuilder cube =
        new StringBuilder("name: " + name + "\nfact: facts.parquet\ndimensions:\n");
    List<String> columns = new ArrayList<>();
    for (int d = 0; d < schema.length; d++) {
      String dimension = Character.toString('a' + d);
      List<String> levels =
          IntStream.range(0, schema[d].length).mapToObj(level -> dimension + level).toList();
      cube.append("  ")
          .append(dimension)
          .append(": [")
          .append(String.join(", ", levels))
          .append("]\n");
      levels.forEach(level -> columns.add(level + " INTEGER"));
    }
    columns.add("quantity INTEGER");
    RandomGenerator random = new Well19937c(requireNonNull(settings.get("seed")).longValue());
    long rows = requireNonNull(settings.get("rows")).longValue();
    Iterator<List<Integer>> drawn =
        Stream.generate(() -> row(random, schema, draw)).limit(rows).iterator();
    folder.<List<Integer>>table("facts", columns, () -> drawn, rows, row -> row);
    folder.text(Example.CUBE_FILE, cube + "measures:\n  quantity: sum(quantity)\n");
  }

  private static List<Integer> row(RandomGenerator random, int[][] schema, Draw draw) {
    List<Integer> row = new ArrayList<>();
    for (int[] counts : schema) {
      int value = draw.next(random, counts[0]);
      for (int count : counts) {
        value %= count;
        row.add(value);
      }
    }
    row.add(1 + random.nextInt(100));
    return row;
  }
}
