package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.LiveWork;
import dev.viewsmith.sources.files.TableFiles;
import dev.viewsmith.sources.jdbc.SourceUrl;
import dev.viewsmith.sources.text.CleanCopy;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.export.CalciteModel;
import dev.viewsmith.sql.export.DbtProject;
import dev.viewsmith.sql.export.Scripts;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes one plan for one target. */
record Exporter(Plan plan, ExportRequest request) {
  /** Where a Calcite model looks for a DuckDB database that the duckdb export has filled. */
  private static final String DUCKDB_FILE = "jdbc:duckdb:viewsmith.duckdb";

  void apply(Progress progress) {
    if (!request.target.equals(plan.dialect()) || request.script != Scripts.Kind.CREATE) {
      throw new InputException(
          "--apply runs only the create script, for the cube's own source. Here that is --to "
              + plan.dialect()
              + ".");
    }
    Star star = plan.board.star();
    LiveWork.apply(star.cube(), statements(scripts(star), new ArrayList<>()), progress);
  }

  Export export() {
    Star star = plan.board.star();
    if (request.target.equals("dbt")) {
      return new Export(
          new DbtProject(views(star.in(requireNonNullElse(request.dialect, star.dialect()))))
              .files(),
          List.of());
    }
    if (request.target.equals("calcite")) {
      String source = star.cube().source();
      CalciteModel model =
          new CalciteModel(
              views(star),
              source == null ? DUCKDB_FILE : new SourceUrl(source).toString(),
              plan.factRows());
      return new Export(Map.of("model.json", model.json()), model.warnings());
    }
    List<String> warnings = new ArrayList<>();
    boolean readsFiles = request.target.equals("duckdb") && builds();
    Star over =
        readsFiles
            ? star.withTables(
                star.tables().stream().map(table -> readable(table, warnings)).toList())
            : star;
    Scripts scripts = scripts(over.in(Dialects.named(request.target)));
    return new Export(
        Map.of(
            request.script + ".sql", scripts.text(statements(scripts, warnings), request.script)),
        warnings);
  }

  private boolean builds() {
    return request.script == Scripts.Kind.CREATE || request.script == Scripts.Kind.REFRESH;
  }

  /**
   * Returns a table as a script can read it: a folder by a glob, and unusual files by clean copies.
   */
  private Table readable(Table table, List<String> warnings) {
    Path copies = Disk.cacheFolder().resolve("copies");
    Table copied =
        table.withParts(
            table.parts().stream().map(part -> CleanCopy.of(part, copies, Progress.NONE)).toList());
    if (copied.equals(table)) {
      return TableFiles.following(plan.board.star().cube().folder(), table);
    }
    warnings.add(
        "DuckDB cannot read "
            + table.location()
            + " as it stands, so the script reads a copy in "
            + copies
            + ". Export again when the file changes.");
    return copied;
  }

  private ViewSet views(Star star) {
    return plan.viewSet(star, plan.board.lossy());
  }

  private Scripts scripts(Star star) {
    return new Scripts(
        views(star), view -> request.indexes ? new LayoutAdviser(plan).spines(view) : List.of());
  }

  private List<String> statements(Scripts scripts, List<String> warnings) {
    List<String> statements = new ArrayList<>(scripts.statements(request.script));
    if (plan.summaries().filter(summaries -> summaries.form().equals("histogram")).isPresent()
        && !request.target.equals("spark")) {
      statements.addAll(histograms(scripts));
      if (request.script == Scripts.Kind.REFRESH) {
        warnings.add(
            "The script does not refresh the histograms. Advise again to follow new data.");
      }
    }
    return statements;
  }

  private List<String> histograms(Scripts scripts) {
    Dialect dialect = scripts.views().star().dialect();
    List<String> statements = new ArrayList<>();
    Map<Relation.Named, View> relations = new LinkedHashMap<>();
    for (SummaryTable table : plan.summaryTables()) {
      statements.addAll(
          switch (request.script) {
            case CREATE -> table.create(plan.board.levels(), dialect, false);
            case DROP -> table.drop(dialect);
            case REFRESH, CHECK -> List.<String>of();
          });
      table.relations().forEach(name -> relations.put(Relation.Named.of(null, name), table.view()));
    }
    if (builds()) {
      statements.addAll(
          scripts.rights(relations, plan.board.star().expression(plan.made().data().aggregate())));
    }
    return statements;
  }
}
