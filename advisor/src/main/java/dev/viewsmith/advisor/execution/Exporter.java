package dev.viewsmith.advisor.execution;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.IndexAdviser;
import dev.viewsmith.advisor.summary.CubeSummary;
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
import dev.viewsmith.sql.export.CalciteLattice;
import dev.viewsmith.sql.export.CalciteModel;
import dev.viewsmith.sql.export.DbtProject;
import dev.viewsmith.sql.export.Migration;
import dev.viewsmith.sql.export.Scripts;
import dev.viewsmith.sql.export.ViewSets;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes the views of all of a design's cubes for one target.
 *
 * @param target duckdb, postgres, spark, dbt or calcite
 * @param dialect that of dbt's models, where it is not the source's
 * @param migration the way from an earlier plan's views, if the design was made from one
 */
public record Exporter(
    Design design,
    String target,
    Scripts.Kind script,
    @Nullable Dialect dialect,
    boolean indexes,
    @Nullable Migration migration) {
  /** Where a Calcite model looks for a DuckDB database that the duckdb export has filled. */
  private static final String DUCKDB_FILE = "jdbc:duckdb:viewsmith.duckdb";

  /** Creates the views in the cubes' own database, in one transaction. */
  public void apply(Progress progress) {
    String home = Dialects.of(first().cube()).toString();
    if (!target.equals(home) || script != Scripts.Kind.CREATE) {
      throw new InputException(
          "--apply runs only the create script, for the cube's own source. Here that is --to "
              + home
              + ".");
    }
    LiveWork.apply(first().cube(), statements(scripts(star -> star), warning -> {}), progress);
  }

  /** Returns each file's text by its name. */
  public Map<String, String> files(Consumer<String> warn) {
    return switch (target) {
      case "dbt" -> dbt();
      case "calcite" -> calcite(warn);
      default -> script(warn);
    };
  }

  /** All stars have one source, and descriptions of the same tables. */
  private Star first() {
    return design.space().stars().get(0);
  }

  private Map<String, String> dbt() {
    Map<String, String> files = new LinkedHashMap<>();
    ViewSets.needed(design.viewSets(star -> star.in(requireNonNullElse(dialect, star.dialect()))))
        .forEach(views -> files.putAll(new DbtProject(views).files()));
    return files;
  }

  private Map<String, String> calcite(Consumer<String> warn) {
    String source = first().cube().source();
    List<ViewSet> cubes = design.viewSets(star -> star);
    CalciteModel model =
        new CalciteModel(
            ViewSets.needed(cubes).stream()
                .map(
                    views ->
                        new CalciteLattice(
                            views, design.space().cubes().get(cubes.indexOf(views)).factRows()))
                .toList(),
            source == null ? DUCKDB_FILE : new SourceUrl(source).toString());
    model.warnings().forEach(warn);
    return Map.of("model.json", model.json());
  }

  private Map<String, String> script(Consumer<String> warn) {
    List<Table> changed =
        target.equals("duckdb") && builds()
            ? first().described().stream().map(table -> readable(table, warn)).toList()
            : List.of();
    Scripts scripts = scripts(star -> star.withTables(changed).in(Dialects.named(target)));
    return Map.of(script + ".sql", scripts.text(statements(scripts, warn), script));
  }

  private boolean builds() {
    return script == Scripts.Kind.CREATE
        || script == Scripts.Kind.REFRESH
        || script == Scripts.Kind.MIGRATE;
  }

  /**
   * Returns a table as a script can read it: a folder by a glob, and unusual files by clean copies.
   */
  private Table readable(Table table, Consumer<String> warn) {
    Path copies = Disk.cacheFolder().resolve("copies");
    Table copied =
        table.withParts(
            table.parts().stream().map(part -> CleanCopy.of(part, copies, Progress.NONE)).toList());
    if (copied.equals(table)) {
      return TableFiles.following(first().cube().folder(), table);
    }
    warn.accept(
        "DuckDB cannot read "
            + table.location()
            + " as it stands, so the script reads a copy in "
            + copies
            + ". Export again when the file changes.");
    return copied;
  }

  private Scripts scripts(UnaryOperator<Star> change) {
    return new Scripts(
        design.viewSets(change),
        view -> indexes ? new IndexAdviser(design).spines(view.name()) : List.of());
  }

  private List<String> statements(Scripts scripts, Consumer<String> warn) {
    if (script == Scripts.Kind.MIGRATE && migration != null) {
      return migrate(migration, scripts, warn);
    }
    List<String> statements = new ArrayList<>(scripts.statements(script));
    CubeSummary summary = design.summary();
    if (summary != null && summary.form().equals("histogram") && !target.equals("spark")) {
      statements.addAll(histograms(summary, scripts.cubes().get(summary.cube())));
      if (script == Scripts.Kind.REFRESH) {
        warn.accept("The script does not refresh the histograms. Advise again to follow new data.");
      }
    }
    return statements;
  }

  private List<String> migrate(Migration planned, Scripts scripts, Consumer<String> warn) {
    Migration possible = planned.in(Dialects.named(target));
    possible.dropped().stream()
        .filter(planned.kept()::contains)
        .forEach(
            name ->
                warn.accept(
                    "In "
                        + target
                        + ", "
                        + name
                        + " depends on a view that is dropped, so the script builds it again."));
    if (design.summary() != null && design.summary().form().equals("histogram")) {
      warn.accept("The script changes only the views, and leaves the histograms' tables alone.");
    }
    return scripts.statements(possible);
  }

  private List<String> histograms(CubeSummary summary, ViewSet cube) {
    Star star = cube.star();
    List<String> statements = new ArrayList<>();
    Map<Relation.Named, View> relations = new LinkedHashMap<>();
    for (SummaryTable table : summary.tables(star.cube().levels())) {
      statements.addAll(
          switch (script) {
            case CREATE -> table.create(star.cube().levels(), star.dialect(), false);
            case DROP -> table.drop(star.dialect());
            case REFRESH, CHECK, MIGRATE -> List.<String>of();
          });
      table.relations().forEach(name -> relations.put(Relation.Named.of(null, name), table.view()));
    }
    if (builds()) {
      statements.addAll(
          Scripts.rights(
              cube,
              relations,
              design.space().stars().get(summary.cube()).expression(summary.data().aggregate())));
    }
    return statements;
  }
}
