package dev.viewsmith.examples;

import static java.util.Objects.requireNonNull;

import io.trino.tpch.CustomerColumn;
import io.trino.tpch.CustomerGenerator;
import io.trino.tpch.Distributions;
import io.trino.tpch.LineItemColumn;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.NationColumn;
import io.trino.tpch.NationGenerator;
import io.trino.tpch.OrderColumn;
import io.trino.tpch.OrderGenerator;
import io.trino.tpch.PartColumn;
import io.trino.tpch.PartGenerator;
import io.trino.tpch.RegionColumn;
import io.trino.tpch.RegionGenerator;
import io.trino.tpch.SupplierColumn;
import io.trino.tpch.SupplierGenerator;
import io.trino.tpch.TextPool;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * TPC-H's tables from Trino's generator (Apache-2.0), without the comments and addresses that no
 * view uses.
 */
final class Tpch {
  /** The generator's default pool of comment text takes 300 MB, and no comment is kept. */
  private static final int TEXT_POOL_BYTES = 1 << 16;

  private final ExampleFolder folder;
  private final double scale;
  private final Distributions distributions = Distributions.getDefaultDistributions();
  private final TextPool text = new TextPool(TEXT_POOL_BYTES, distributions);

  private Tpch(ExampleFolder folder, Map<String, Double> settings) {
    this.folder = folder;
    this.scale = requireNonNull(settings.get("scale"));
  }

  static void writeTextbook(ExampleFolder folder, Map<String, Double> settings) throws IOException {
    new Tpch(folder, settings).writeOrders();
    folder.resource("textbook.yaml", Example.CUBE_FILE);
  }

  static void writeSnowflake(ExampleFolder folder, Map<String, Double> settings)
      throws IOException {
    Tpch tpch = new Tpch(folder, settings);
    tpch.writeOrders();
    tpch.writeDimensions();
    folder.resource("tpch.sql", "queries.sql");
    folder.resource("tpch.yaml", Example.CUBE_FILE);
  }

  private void writeOrders() throws IOException {
    write(
        "lineitem",
        new LineItemGenerator(scale, 1, 1, distributions, text),
        6_000_000 * scale,
        LineItemColumn.values());
    write(
        "orders",
        new OrderGenerator(scale, 1, 1, distributions, text),
        1_500_000 * scale,
        OrderColumn.values());
  }

  private void writeDimensions() throws IOException {
    write(
        "customer",
        new CustomerGenerator(scale, 1, 1, distributions, text),
        150_000 * scale,
        CustomerColumn.values());
    write(
        "part",
        new PartGenerator(scale, 1, 1, distributions, text),
        200_000 * scale,
        PartColumn.values());
    write(
        "supplier",
        new SupplierGenerator(scale, 1, 1, distributions, text),
        10_000 * scale,
        SupplierColumn.values());
    write("nation", new NationGenerator(distributions, text), 25, NationColumn.values());
    write("region", new RegionGenerator(distributions, text), 5, RegionColumn.values());
  }

  private <E extends TpchEntity> void write(
      String table, Iterable<E> rows, double count, TpchColumn<E>[] all) throws IOException {
    List<TpchColumn<E>> columns =
        Arrays.stream(all)
            .filter(column -> !column.getColumnName().matches("._(comment|address|phone)"))
            .toList();
    folder.table(
        table,
        columns.stream().map(column -> column.getColumnName() + " " + type(column)).toList(),
        rows,
        (long) count,
        row -> columns.stream().map(column -> value(column, row)).toList());
  }

  private static String type(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER -> "BIGINT";
      case INTEGER -> "INTEGER";
      case DATE -> "DATE";
      case DOUBLE -> "DECIMAL(15,2)";
      case VARCHAR -> "VARCHAR";
    };
  }

  private static <E extends TpchEntity> Object value(TpchColumn<E> column, E row) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER -> column.getIdentifier(row);
      case INTEGER -> column.getInteger(row);
      case DATE -> LocalDate.ofEpochDay(column.getDate(row));
      case DOUBLE -> BigDecimal.valueOf(Math.round(100 * column.getDouble(row)), 2);
      case VARCHAR -> column.getString(row);
    };
  }
}
