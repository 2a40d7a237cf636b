package dev.viewsmith.ui;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.report.PlanSummary;
import java.util.List;
import java.util.Locale;
import javafx.beans.binding.Bindings;
import javafx.geometry.HPos;
import javafx.scene.control.Label;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The few reasons that keep the most of the log from the views. It is hidden if there is none. */
final class ObstaclesPane {
  /** The report has room for all of them. */
  private static final int MOST = 3;

  private ObstaclesPane() {}

  static Region of(Workbench workbench) {
    GridPane cells = new GridPane();
    cells.setId("obstacles");
    cells.setHgap(14);
    cells.setVgap(2);
    Label heading = Widgets.heading("");
    VBox pane = new VBox(3, heading, cells);
    Widgets.shownWhile(pane, Bindings.size(cells.getChildren()).greaterThan(0));
    workbench.shown.addListener(
        (value, before, now) -> {
          heading.setText(
              new PlanSummary(workbench.plan()).obstaclesHeading().toUpperCase(Locale.ROOT));
          fill(cells, workbench.plan());
        });
    return pane;
  }

  private static void fill(GridPane cells, Plan plan) {
    cells.getChildren().clear();
    Grid table = new PlanSummary(plan).obstacleTable(0, MOST);
    List<List<String>> rows = table.rows().size() > 1 ? table.rows() : List.of();
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).size(); column++) {
        String text = rows.get(row).get(column);
        Label cell = row == 0 ? Widgets.label(text, "text-muted") : Widgets.label(text);
        if (table.isRight(column)) {
          cell.setMinWidth(Region.USE_PREF_SIZE);
          GridPane.setHalignment(cell, HPos.RIGHT);
        } else {
          cell.setTooltip(Widgets.longTip(text));
        }
        cells.add(cell, column, row);
      }
    }
  }
}
