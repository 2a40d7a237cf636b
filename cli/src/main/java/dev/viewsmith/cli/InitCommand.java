package dev.viewsmith.cli;

import dev.viewsmith.advisor.CubeDraft;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith init}. */
@Command(
    name = "init",
    description = "Writes a commented cube file from tables, or from a database.",
    footer = {"", "Example: viewsmith init exports/ --out cube.yaml"})
final class InitCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description =
          "Data files or a folder of them. Or a JDBC URL, which the names of some tables may"
              + " follow.")
  List<String> data = new ArrayList<>();

  @Option(
      names = "--fact",
      paramLabel = "TABLE",
      description = "The fact table. Default: the largest.")
  @Nullable String fact;

  @Option(
      names = "--workload",
      paramLabel = "FILE",
      description = "Prefers the joins and columns that these queries use. May be repeated.")
  List<Path> workloads = new ArrayList<>();

  @Option(
      names = "--driver",
      paramLabel = "JAR",
      description = "The JDBC driver of another database than PostgreSQL and DuckDB.")
  @Nullable Path driver;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The new file to write. Default: standard output.")
  @Nullable Path out;

  @Override
  public Integer call() {
    CubeDraft draft = CubeDraft.of(data).withWorkloads(workloads);
    draft = fact == null ? draft : draft.withFact(fact);
    draft = driver == null ? draft : draft.withDriver(driver);
    if (out == null) {
      console().print(draft.write(Path.of(""), console()));
    } else if (Files.isRegularFile(out)) {
      throw new InputException(
          out + " exists already, and may hold your edits. Name another file.");
    } else {
      Disk.checkWritable(out);
      Disk.write(out, draft.write(Disk.folderOf(out), console()));
      console().note("Wrote " + out + ". Look it over, and then run: viewsmith advise " + out);
    }
    return 0;
  }
}
