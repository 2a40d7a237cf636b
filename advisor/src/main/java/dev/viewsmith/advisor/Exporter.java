package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.CleanCopy;
import dev.viewsmith.sources.LiveWork;
import dev.viewsmith.sources.SourceUrl;
import dev.viewsmith.sources.TableFiles;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.sql.export.CalciteModel;
import dev.viewsmith.sql.export.DbtProject;
import dev.viewsmith.sql.export.Scripts;
import dev.viewsmith.sql.query.ViewSet;
import dev.viewsmith.sql.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes one plan for one target. */
record Exporter(Plan plan, ExportRequest request) {
  /** Where a Calcite model looks for a DuckDB database that the duckdb export has filled. */
  private static final String DUCKDB_FILE = "jdbc:duckdb:viewsmith.duckdb";

  /**
   * Returns the views over tables that a script can read: folders by a glob, and unusual files by
   * clean copies.
   */
  private ViewSet views(List<String> warnings) {
    Star star = plan.board.star();
    Path copies = Disk.cacheFolder().resolve("copies");
    return plan.viewSet(
        new Star(
            star.cube(),
            star.tables().stream()
                .map(
                    table -> {
                      boolean reads =
                          request.target.equals("duckdb")
                              && (request.script == Scripts.Kind.CREATE
                                  || request.script == Scripts.Kind.REFRESH);
                      Table readable =
                          reads
                              ? table.withParts(
                                  table.parts().stream()
                                      .map(part -> CleanCopy.of(part, copies, Progress.NONE))
                                      .toList())
                              : table;
                      if (!readable.equals(table)) {
                        warnings.add(
                            "DuckDB cannot read "
                                + table.location()
                                + " as it stands, so the script reads a copy in "
                                + copies
                                + ". Export again when the file changes.");
                      }
                      return readable.equals(table)
                          ? TableFiles.following(star.cube().folder(), table)
                          : readable;
                    })
                .toList()),
        plan.board.lossy());
  }

  void apply(Progress progress) {
    if (!request.target.equals(plan.dialect()) || request.script != Scripts.Kind.CREATE) {
      throw new InputException(
          "--apply runs only the create script, for the cube's own source. Here that is --to "
              + plan.dialect()
              + ".");
    }
    LiveWork.apply(
        plan.board.star().cube(),
        statements(scripts(plan.viewSet(plan.board.star(), plan.board.lossy())), new ArrayList<>()),
        progress);
  }

  Export export() {
    Star star = plan.board.star();
    List<String> warnings = new ArrayList<>();
    ViewSet views = views(warnings);
    if (request.target.equals("dbt")) {
      return new Export(
          new DbtProject(
                  views, Objects.requireNonNullElse(request.dialect, Dialect.of(star.cube())))
              .files(),
          List.of());
    }
    if (request.target.equals("calcite")) {
      CalciteModel model =
          new CalciteModel(
              views,
              star.cube().source() == null
                  ? DUCKDB_FILE
                  : new SourceUrl(star.cube().source()).toString(),
              plan.factRows());
      return new Export(Map.of("model.json", model.json()), model.warnings());
    }
    Scripts scripts = scripts(views);
    return new Export(
        Map.of(
            request.script + ".sql", scripts.text(statements(scripts, warnings), request.script)),
        warnings);
  }

  private Scripts scripts(ViewSet views) {
    return new Scripts(
        views,
        Dialect.named(request.target),
        view -> request.indexes ? new LayoutAdviser(plan).spines(view) : List.of());
  }

  private List<String> statements(Scripts scripts, List<String> warnings) {
    List<String> statements = new ArrayList<>(scripts.statements(request.script));
    boolean histograms =
        plan.summaries().filter(summaries -> summaries.form().equals("histogram")).isPresent()
            && scripts.dialect() != Dialect.SPARK;
    for (SummaryTable table : histograms ? plan.summaryTables() : List.<SummaryTable>of()) {
      statements.addAll(
          request.script == Scripts.Kind.CREATE
              ? table.create(plan.board.levels(), scripts.dialect(), false)
              : request.script == Scripts.Kind.DROP ? table.drop(scripts.dialect()) : List.of());
    }
    if (histograms && request.script == Scripts.Kind.REFRESH) {
      warnings.add("The script does not refresh the histograms. Advise again to follow new data.");
    }
    return statements;
  }
}
