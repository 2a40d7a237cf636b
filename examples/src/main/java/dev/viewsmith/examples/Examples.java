package dev.viewsmith.examples;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The register of examples. */
public final class Examples {
  /** What marks an example where a cube file is expected. */
  public static final String PREFIX = "example:";

  private record Range(double least, double most, boolean whole) {}

  private static final Map<String, Range> RANGES =
      Map.of(
          "scale",
          new Range(0.001, 100_000, false),
          "zipf",
          new Range(0, 10, false),
          "rows",
          new Range(1, 2e9, true),
          "seed",
          new Range(0, 1e15, true));

  public static final List<Example> ALL =
      List.of(
          Databases.SHOP,
          StarSchema.EXAMPLE,
          new Example(
              "foodmart",
              "A grocery chain's sales in 1997, from Mondrian",
              Map.of(),
              FoodMart::write),
          new Example(
              "tpch",
              "TPC-H's line items with their orders, parts, suppliers and customers",
              Map.of("scale", 0.1),
              Tpch::writeSnowflake),
          new Example(
              "textbook",
              "The eight views of TPC-H's line items by part, supplier and customer",
              Map.of("scale", 0.1),
              Tpch::writeTextbook),
          Synthetic.shukla(1, 60_000, new int[][] {{1000, 200, 50}, {10_000, 500}}),
          Synthetic.shukla(
              2,
              50_000,
              new int[][] {{1000, 20}, {100, 4}, {2000, 50}, {10_000, 500, 10}, {750, 250, 25}}),
          Synthetic.shukla(3, 50_000, new int[][] {{100}, {100}}),
          Synthetic.nadeau("uniform", (random, values) -> random.nextInt(values)),
          Synthetic.nadeau("normal", Synthetic::normal),
          Synthetic.nadeau("pareto", Synthetic::pareto));

  private Examples() {}

  /** Finds an example by a name that may carry settings, as in {@code tpch,scale=1}. */
  public static Example named(String text) {
    List<String> pieces = List.of(text.replaceFirst("^" + PREFIX, "").split(",", -1));
    Example example = Words.choose("example", pieces.get(0), ALL, Example::name);
    Map<String, Double> settings = new TreeMap<>(example.settings());
    for (String piece : pieces.subList(1, pieces.size())) {
      String[] pair = piece.strip().split("=", 2);
      if (pair.length != 2 || !settings.containsKey(pair[0])) {
        throw new InputException(
            "The example "
                + example.name()
                + " has no setting '"
                + piece
                + "'. With all its settings it is: "
                + example.fullName());
      }
      settings.put(pair[0], value(pair[0], pair[1]));
    }
    return new Example(
        example.name(), example.description(), settings, example.input(), example.writer());
  }

  /** What a command is to open: cube files, a plan or data, and the logs for them. */
  public record Inputs(List<String> names, List<Path> workloads) {}

  /** Replaces each {@code example:NAME} by its file. An example brings its log if none is given. */
  public static Inputs resolve(List<String> arguments, List<Path> workloads, Progress progress) {
    List<String> names = new ArrayList<>();
    List<Path> logs = new ArrayList<>(workloads);
    for (String argument : arguments) {
      if (argument.startsWith(PREFIX)) {
        Example example = named(argument);
        Path input = example.cached(progress);
        names.add(input.toString());
        logs.addAll(workloads.isEmpty() ? example.workloads(input) : List.of());
      } else {
        names.add(argument);
      }
    }
    return new Inputs(names, logs);
  }

  private static double value(String setting, String text) {
    Range range = requireNonNull(RANGES.get(setting));
    double value =
        text.matches(range.whole() ? "\\d+" : "\\d*\\.?\\d+") ? Double.parseDouble(text) : -1;
    if (value < range.least() || value > range.most()) {
      throw new InputException(
          "'"
              + text
              + "' is not a value for "
              + setting
              + ". Give a number from "
              + Words.decimal(range.least(), range.whole() ? 0 : 3)
              + " to "
              + Words.number(range.most())
              + ".");
    }
    return value;
  }
}
