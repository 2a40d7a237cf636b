package dev.viewsmith.advisor;

import dev.viewsmith.advisor.execution.Exporter;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.export.Scripts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What to export. It is immutable: each {@code with} method returns a changed copy. */
public final class ExportRequest {
  private final String target;
  private final Scripts.Kind script;
  private final @Nullable Dialect dialect;
  private final boolean indexes;

  private ExportRequest(
      String target, Scripts.Kind script, @Nullable Dialect dialect, boolean indexes) {
    this.target = target;
    this.script = script;
    this.dialect = dialect;
    this.indexes = indexes;
  }

  /**
   * Returns a request for the script or model that creates the views in duckdb, postgres, spark,
   * dbt or calcite.
   */
  public static ExportRequest to(String target) {
    return new ExportRequest(
        Words.choose(
            "target",
            target,
            List.of("duckdb", "postgres", "spark", "dbt", "calcite"),
            name -> name),
        Scripts.Kind.CREATE,
        null,
        false);
  }

  /**
   * Picks the script for an engine: create, refresh, drop, check, or migrate for a plan that has
   * {@linkplain Plan#changes changes}.
   */
  public ExportRequest withScript(String kind) {
    Scripts.Kind chosen =
        Words.choose("script", kind, List.of(Scripts.Kind.values()), Scripts.Kind::toString);
    if (chosen != Scripts.Kind.CREATE && !isEngine()) {
      throw new InputException(
          target + " looks after its own tables, so it has no " + chosen + " script.");
    }
    return new ExportRequest(target, chosen, dialect, indexes);
  }

  /** Sets the SQL dialect of dbt models, which is otherwise the source's. */
  public ExportRequest withDialect(String name) {
    if (!target.equals("dbt")) {
      throw new InputException("Only dbt models take a dialect.");
    }
    return new ExportRequest(target, script, Dialects.named(name), indexes);
  }

  /**
   * Adds the composite indexes that serve each view's queries: as indexes in PostgreSQL, and as
   * sort orders elsewhere.
   */
  public ExportRequest withIndexes() {
    if (!isEngine()) {
      throw new InputException("Indexes are written for duckdb, postgres and spark.");
    }
    return new ExportRequest(target, script, dialect, true);
  }

  Exporter exporter(Plan plan) {
    return new Exporter(
        plan.design(), target, script, dialect, indexes, plan.migration().orElse(null));
  }

  private boolean isEngine() {
    return !target.equals("dbt") && !target.equals("calcite");
  }
}
