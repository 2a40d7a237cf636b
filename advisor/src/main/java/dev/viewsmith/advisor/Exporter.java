package dev.viewsmith.advisor;

import java.util.ArrayList;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.sql.export.CalciteModel;
import dev.viewsmith.sql.export.DbtProject;
import dev.viewsmith.sql.Dialect;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import dev.viewsmith.sql.export.Scripts;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sources.TableFiles;
import dev.viewsmith.sql.query.ViewSet;
/** Writes one plan for one target. */
record Exporter(Plan plan, ExportRequest request) {
  /** Where a Calcite model looks for a DuckDB database that the duckdb export has filled. */
  private static final String DUCKDB_FILE = "jdbc:duckdb:viewsmith.duckdb";

  Export export() {
    Star star = plan.board.star();
    ViewSet views = plan.viewSet(new Star(star.cube(), star.tables().stream().map(table -> TableFiles.following(star.cube().folder(), table)).toList()), plan.board.lossy());
    if (request.target.equals("dbt")) { return new Export(new DbtProject(views, Objects.requireNonNullElse(request.dialect, Dialect.of(star.cube()))).files(), List.of()); }
    if (request.target.equals("calcite")) {
      CalciteModel model = new CalciteModel(views, Objects.requireNonNullElse(star.cube().source(), DUCKDB_FILE), plan.factRows());
      return new Export(Map.of("model.json", model.json()), model.warnings());
    }
    Scripts scripts = new Scripts(views, Dialect.named(request.target));
    List<String> statements = new ArrayList<>(scripts.statements(request.script));
    boolean histograms = plan.summaries().filter(summaries -> summaries.form().equals("histogram")).isPresent() && scripts.dialect() != Dialect.SPARK;
    for (SummaryTable table : histograms ? plan.summaryTables() : List.<SummaryTable>of()) {
      statements.addAll(request.script == Scripts.Kind.CREATE ? table.create(star.cube().levels(), scripts.dialect(), false) : request.script == Scripts.Kind.DROP ? table.drop(scripts.dialect()) : List.of());
    }
    return new Export(Map.of(request.script + ".sql", scripts.text(statements, request.script)),
        histograms && request.script == Scripts.Kind.REFRESH ? List.of("The script does not refresh the histograms. Advise again to follow new data.") : List.of());
  }
}
