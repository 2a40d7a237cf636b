package dev.viewsmith.cli;

import dev.viewsmith.lattice.api.InputException;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a command that prints a table, JSON or CSV. */
final class OutputFormat {
  @Option(names = "--json", description = Subcommand.JSON)
  boolean json;

  @Option(names = "--csv", description = "Prints CSV in place of the table.")
  boolean csv;

  void check() {
    if (json && csv) {
      throw new InputException("Give --json or --csv, not both.");
    }
  }

  static String csv(List<? extends List<?>> rows) {
    return rows.stream()
        .map(row -> CSVFormat.RFC4180.format(row.stream().map(OutputFormat::cell).toArray()) + "\n")
        .collect(Collectors.joining());
  }

  /** Text that a spreadsheet would run as a formula gets an apostrophe, so that it stays text. */
  private static @Nullable Object cell(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value instanceof String text && text.matches("(?s)[=+@\t\r-].*") ? "'" + text : value;
  }
}
