package dev.viewsmith.spark;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.viewsmith.estimators.scan.Scan;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.sources.Cluster;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sql.ir.Identifier;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** Starts Spark for some tables. */
public final class SparkCluster implements Cluster {
  /** The master that leaves everything to spark-submit. */
  private static final String SUBMITTED = "submit";

  private static final int CONNECT_MILLISECONDS = 5000;
  private static final int FIRST_TASK_SECONDS = 120;

  @Override
  public Catalog open(Path folder, List<TableRef> tables, String master, Progress progress) {
    return open(folder, database -> tables, master, progress);
  }

  @Override
  public Catalog openNamed(
      Path folder, List<List<Identifier>> names, String master, Progress progress) {
    return open(folder, database -> ClusterCatalog.named(database, names), master, progress);
  }

  private static Catalog open(
      Path folder,
      Function<SparkDatabase, List<TableRef>> choice,
      String master,
      Progress progress) {
    checkReachable(master);
    if (System.getenv("VIEWSMITH_SPARK_LOG") == null && !master.equals(SUBMITTED)) {
      System.setProperty(
          "log4j2.configurationFile",
          String.valueOf(SparkCluster.class.getResource("quiet.properties")));
    }
    progress.update("Starting Spark", 0);
    SparkDatabase database = new SparkDatabase(start(master), progress);
    try {
      database.awaitExecutors(FIRST_TASK_SECONDS);
      List<TableRef> tables = choice.apply(database);
      return new ClusterCatalog(
          database,
          tables,
          tables.stream().map(table -> new SparkTables(database, folder, table).load()).toList());
    } catch (RuntimeException | Error e) {
      database.close();
      throw e;
    }
  }

  /** Spark itself would try a master that is not there for a minute. */
  private static void checkReachable(String master) {
    Matcher address = Pattern.compile("spark://([^:,]+):(\\d{1,5})").matcher(master);
    if (address.matches()) {
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(address.group(1), Integer.parseInt(address.group(2))),
            CONNECT_MILLISECONDS);
      } catch (IOException | IllegalArgumentException e) {
        throw new RunException(
            "Cannot reach the Spark master "
                + master
                + ". Check that it runs, and its host and port.",
            e);
      }
    }
  }

  private static SparkSession start(String master) {
    SparkSession.Builder builder =
        SparkSession.builder()
            .appName("viewsmith")
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.datetime.java8API.enabled", true)
            .config("spark.ui.showConsoleProgress", false)
            .config("spark.sql.ansi.enabled", true)
            // With pruning, a row that has too many fields would pass unseen.
            .config("spark.sql.csv.parser.columnPruning.enabled", false);
    if (!master.equals(SUBMITTED)) {
      List<File> code =
          Stream.of(SparkCluster.class, Scan.class, View.class, Hashing.class)
              .map(SparkCluster::location)
              .distinct()
              .toList();
      builder
          .master(master)
          .config("spark.ui.enabled", false)
          .config(
              "spark.jars",
              code.stream()
                  .filter(File::isFile)
                  .map(file -> file.toURI().toString())
                  .collect(Collectors.joining(",")));
      if (code.stream().anyMatch(File::isDirectory)) {
        builder.config(
            "spark.executor.extraClassPath",
            code.stream().map(File::getPath).collect(Collectors.joining(File.pathSeparator)));
      }
    }
    if (master.startsWith("local")) {
      builder
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.sql.shuffle.partitions", 2L * Parallel.workers());
    }
    try {
      return builder.getOrCreate();
    } catch (Exception e) {
      throw new InputException(
          "Cannot start Spark on " + master + ": " + SparkDatabase.brief(e), e);
    }
  }

  private static File location(Class<?> type) {
    return new File(
        URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }
}
