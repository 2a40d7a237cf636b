package dev.viewsmith.cli;

import dev.viewsmith.advisor.Export;
import dev.viewsmith.advisor.ExportRequest;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith export}. */
@Command(
    name = "export",
    description = "Writes a plan's views as SQL, dbt models or a Calcite model.",
    footer = {"", "Example: viewsmith export plan.json --to postgres > views.sql"})
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = PLAN)
  Path plan = Path.of("");

  @Option(
      names = "--to",
      paramLabel = "TARGET",
      required = true,
      description = "duckdb, postgres, spark, dbt or calcite.")
  String target = "";

  @Option(
      names = "--script",
      paramLabel = "KIND",
      description =
          "create, refresh, drop, check, which compares the views with the facts, or migrate, which"
              + " starts from the views of advise --from. Default: create.")
  String script = "create";

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      description = "The SQL of dbt models: duckdb, postgres or spark. Default: the source's.")
  @Nullable String dialect;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes to a file, or for dbt into a project's folder.")
  @Nullable Path out;

  @Option(
      names = "--indexes",
      description =
          "Adds the indexes that serve each view's queries, or for DuckDB and Spark a sort order.")
  boolean indexes;

  @Option(
      names = "--apply",
      description =
          "Creates the views in the cube's own database, in one transaction. It overwrites"
              + " nothing.")
  boolean apply;

  @Mixin CubeOption only = new CubeOption();

  @Override
  public Integer call() {
    ExportRequest request = ExportRequest.to(target).withScript(script);
    request = dialect == null ? request : request.withDialect(dialect);
    request = indexes ? request.withIndexes() : request;
    if (apply) {
      if (out != null) {
        throw new InputException("Give --apply or --out, not both.");
      }
      Plan read = only.read(plan);
      read.apply(request, console());
      console().note("Created " + Words.count(read.views().size(), "view") + ".");
      return 0;
    }
    Export export = only.read(plan).export(request);
    console().warn(export.warnings());
    if (out == null) {
      console().print(export.text());
    } else if (Words.fold(target).equals("dbt")) {
      for (Map.Entry<String, String> file : export.files().entrySet()) {
        Disk.createFolder(Disk.folderOf(out.resolve(file.getKey())));
        Disk.write(out.resolve(file.getKey()), file.getValue());
      }
      console().note("Wrote " + Words.count(export.files().size(), "file") + " into " + out);
    } else {
      Outputs.check(out, plan.toString());
      Disk.write(out, export.text());
      console().note("Wrote " + out);
    }
    return 0;
  }
}
