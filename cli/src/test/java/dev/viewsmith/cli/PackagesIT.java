package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs what {@code mvn package} made, as processes with nothing else on their class path. */
class PackagesIT {
  private static final String PACKAGE = System.getProperty("package");
  private static final Path CUBE =
      Path.of("src/test/resources/released/1/cube.yaml").toAbsolutePath();

  @TempDir Path folder;

  private String run(Object... command) throws IOException, InterruptedException {
    Path errors = folder.resolve("errors.txt");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectError(errors.toFile());
    builder
        .environment()
        .putAll(Map.of("SPARK_LOCAL_IP", "127.0.0.1", "SPARK_LOCAL_HOSTNAME", "127.0.0.1"));
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), Files.readString(errors));
    return output;
  }

  @Test
  void theArchiveAdvisesFromAFolderWithASpace() throws IOException, InterruptedException {
    Path home = Files.createDirectory(folder.resolve("my tools"));
    run("tar", "-xzf", PACKAGE + ".tar.gz", "-C", home, "--strip-components", 1);
    assertEquals(Run.of("advise", CUBE).text(), run(home.resolve("bin/viewsmith"), "advise", CUBE));
  }

  @Test
  void sparkSubmitMakesTheSamePlan() throws IOException, InterruptedException {
    String plan =
        run(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "@" + Path.of("src/archive/lib/spark.options").toAbsolutePath(),
            "-cp",
            Path.of("../spark/target/spark-home/jars").toAbsolutePath() + "/*",
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            "local[2]",
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.sql.shuffle.partitions=2",
            PACKAGE + "-spark.jar",
            "advise",
            CUBE,
            "--estimator",
            "pcsa",
            "--spark",
            "submit");
    assertEquals(
        withoutBytes(Run.of("advise", CUBE, "--estimator", "pcsa").text()), withoutBytes(plan));
    Run.of("advise", "example:tpch", "--spark", "submit").isMistake("cube file");
  }

  /**
   * A view takes other bytes in Spark's files than in DuckDB's blocks, which also moves the table's
   * columns.
   */
  private static String withoutBytes(String plan) {
    return plan.replaceAll("[\\d.]+ k?B\\b", "").replaceAll(" +", " ");
  }
}
