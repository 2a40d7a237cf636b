package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sql.Star;
import java.nio.file.Path;
import java.util.List;

/** The views to build, with all that later commands need to know of the cube. */
public final class Plan {
  /**
   * A view to build.
   *
   * @param levels all of its levels, the coarser ones included
   * @param label its finest levels, as people say them
   * @param benefit the weighted rows that it saves on top of the views before it in the plan
   * @param builtFrom the smallest view of the plan that answers it, or the fact table
   */
  public record ChosenView(
      String name,
      List<String> levels,
      String label,
      long rows,
      Basis basis,
      long bytes,
      double benefit,
      String builtFrom,
      boolean pinned) {
    public ChosenView {
      levels = List.copyOf(levels);
    }
  }

  /**
   * The budget and how much of it the views take.
   *
   * @param unit "rows" or "bytes"
   * @param requested the budget as it was written
   */
  public record BudgetUse(String unit, long limit, long used, String requested, int maxViews) {}

  /** The weighted rows that the workload reads with no views, and with the plan's. */
  public record Cost(double before, double after) {}

  /** The levels that some queries need, and their weight together. */
  public record Query(List<String> levels, double weight) {
    public Query {
      levels = List.copyOf(levels);
    }
  }

  /** The fields of the document, apart from the cube and its tables. */
  record Content(
      long factRows,
      EstimatorUsed estimator,
      String selector,
      boolean confirmed,
      BudgetUse budget,
      Cost cost,
      List<ChosenView> views,
      List<String> warnings,
      List<Query> workload,
      List<ViewSize> candidates) {}

  final Star star;
  final Content content;

  Plan(Star star, Content content) {
    this.star = star;
    this.content = content;
  }

  /**
   * Reads a plan that this or an earlier release saved. It reads nothing but that file.
   *
   * @throws InputException if the file is not such a plan
   */
  public static Plan read(Path file) {
    return PlanFile.read(file);
  }

  /** Saves the plan whole or not at all, with paths relative to the file. */
  public void save(Path file) {
    Disk.write(file, PlanFile.json(this, Disk.folderOf(file)));
  }

  /** Returns the {@code viewsmith-plan} document, with paths relative to the working folder. */
  public String toJson() {
    return PlanFile.json(this, Path.of("").toAbsolutePath());
  }

  /** Returns the cube's name. */
  public String name() {
    return star.cube().name();
  }

  public long factRows() {
    return content.factRows();
  }

  public EstimatorUsed estimator() {
    return content.estimator();
  }

  public String selector() {
    return content.selector();
  }

  /**
   * Returns whether the views' rows are exact counts, so that the plan is sure to fit its budget.
   */
  public boolean confirmed() {
    return content.confirmed();
  }

  public BudgetUse budget() {
    return content.budget();
  }

  public Cost cost() {
    return content.cost();
  }

  /** Returns the views, the one with the most benefit first. */
  public List<ChosenView> views() {
    return List.copyOf(content.views());
  }

  public List<String> warnings() {
    return List.copyOf(content.warnings());
  }

  public List<Query> workload() {
    return List.copyOf(content.workload());
  }

  /** Returns every view that was considered, with its size as well as it is known. */
  public List<ViewSize> candidates() {
    return List.copyOf(content.candidates());
  }
}
