package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/** Two fact tables that share their customers, and a table that neither cube joins. */
record Retail(Path folder, String url, List<Path> cubes) {
  static final int ORDERS = 6000;
  static final int REFUNDS = 2000;

  static final String BOTH =
      """
      with sold as (select region, sum(amount) as sold from orders join customers c on customer = c.id group by 1),
      back as (select region, sum(amount) as back from refunds join customers c on customer = c.id group by 1)
      select region, back / sold as share from sold join back using (region)\
      """;

  static final List<String> QUERIES =
      List.of(
          BOTH,
          "select channel, count(*) from orders group by 1",
          "select date_trunc('month', placed), channel, max(amount) from orders group by 1, 2",
          "select reason, sum(amount) from refunds group by 1",
          "select amount from refunds where amount > 6",
          "select count(*) from reasons");

  private static final List<String> TABLES = List.of("customers", "reasons", "orders", "refunds");

  private static final String CREATE =
      """
      CREATE TABLE customers AS SELECT i AS id, 'r' || i % 4 AS region FROM generate_series(0, 49) AS s(i);
      CREATE TABLE reasons AS SELECT i AS code, i % 2 = 0 AS our_fault FROM generate_series(0, 4) AS s(i);
      CREATE TABLE orders AS SELECT i % 50 AS customer, 'c' || i % 3 AS channel,
        timestamp '2024-01-01' + (i % 89) * interval '1 day' AS placed, CAST(1 + i % 23 AS decimal(8, 2)) AS amount
        FROM generate_series(1, 6000) AS s(i);
      CREATE TABLE refunds AS SELECT i % 47 AS customer, i % 5 AS reason, CAST(1 + i % 7 AS decimal(8, 2)) AS amount
        FROM generate_series(1, 2000) AS s(i)
      """;

  /**
   * Makes the tables in "postgres", a "duckdb" file, or "files" with each cube in a folder of its
   * own.
   */
  static Retail in(String kind, Path folder) throws IOException, SQLException {
    boolean files = kind.equals("files");
    String url =
        kind.equals("postgres")
            ? Engines.postgresUrl()
            : "jdbc:duckdb:" + folder.resolve("retail.duckdb");
    try (Connection connection = DriverManager.getConnection(files ? "jdbc:duckdb:" : url)) {
      Engines.execute(connection, CREATE);
      for (String table : files ? TABLES : List.<String>of()) {
        Engines.execute(
            connection, "COPY " + table + " TO '" + folder.resolve(table + ".parquet") + "'");
      }
    }
    Disk.write(folder.resolve("log.sql"), String.join(";\n", QUERIES));
    Disk.createFolder(folder.resolve("returns"));
    String source = files ? "" : "source: " + url + "\n";
    String table = files ? "%s.parquet" : "%s";
    String above = files ? "../" + table : table;
    Disk.write(
        folder.resolve("orders.yaml"),
        source
            + """
            name: orders
            fact: %s
            joins: {customers: {table: %s, keys: {customer: id}}}
            workload: log.sql
            dimensions: {placed: {time: placed, grains: [day, month]}, customer: [customer, customers.region], channel: [channel]}
            measures: {total: sum(amount)}
            """
                .formatted(table.formatted("orders"), table.formatted("customers")));
    Disk.write(
        folder.resolve("returns/refunds.yaml"),
        source
            + """
            name: refunds
            fact: %s
            joins: {customers: {table: %s, keys: {customer: id}}}
            others: [%s]
            workload: ../log.sql
            dimensions: {customer: [customer, customers.region], reason: [reason]}
            measures: {total: sum(amount)}
            """
                .formatted(
                    above.formatted("refunds"),
                    above.formatted("customers"),
                    above.formatted("reasons")));
    return new Retail(
        folder,
        url,
        List.of(folder.resolve("orders.yaml"), folder.resolve("returns/refunds.yaml")));
  }

  Advisor open() {
    return Advisor.open(cubes, Progress.NONE);
  }

  /** Returns a plan as it is read back from a file in another folder. */
  Plan plan(AdviceRequest request) {
    Path file = folder.resolve("returns/plan.json");
    try (Advisor advisor = open()) {
      advisor.advise(request).save(file);
    }
    return Plan.read(file);
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(url);
  }
}
