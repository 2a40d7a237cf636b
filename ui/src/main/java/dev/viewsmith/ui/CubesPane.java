package dev.viewsmith.ui;

import dev.viewsmith.report.CubeShare;
import dev.viewsmith.report.PlanSummary;
import java.util.List;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** How the cubes share the space. A click on one shows it. It is hidden for a plan of one cube. */
final class CubesPane {
  private final Workbench workbench;
  private final VBox rows = new VBox(1);

  CubesPane(Workbench workbench) {
    this.workbench = workbench;
    workbench.shown.addListener((value, before, now) -> fill());
    workbench.cube.addListener((value, before, now) -> fill());
  }

  Region build() {
    VBox pane = new VBox(4, Widgets.heading("Space by cube"), rows);
    Widgets.shownWhile(pane, workbench.shown.map(Shown::hasSeveralCubes).orElse(false));
    return pane;
  }

  private void fill() {
    Shown shown = workbench.shown.get();
    if (shown == null) {
      return;
    }
    List<CubeShare> shares = CubeShare.all(shown.plan());
    // The buttons stay while the cubes do, so that the keyboard's focus is not lost.
    if (!shown.plan().cubes().equals(rows.getChildren().stream().map(Node::getUserData).toList())) {
      rows.getChildren().setAll(shares.stream().map(share -> button(share.cube())).toList());
    }
    for (int i = 0; i < shares.size(); i++) {
      describe((Button) rows.getChildren().get(i), shares.get(i));
    }
  }

  private Button button(String cube) {
    Button button = Widgets.button("cube-" + cube, "", "", () -> workbench.pickCube(cube), "cube");
    button.setUserData(cube);
    button.setMinWidth(0);
    button.setMaxWidth(Double.MAX_VALUE);
    return button;
  }

  private void describe(Button button, CubeShare share) {
    Label figure =
        Widgets.label(
            share.views() == 0 ? "no view" : PlanSummary.share(share.ofSpace()),
            "text-muted",
            "text-small");
    figure.setMinWidth(Region.USE_PREF_SIZE);
    Label name = Widgets.growing(Widgets.label(share.cube()));
    name.setMaxWidth(Double.MAX_VALUE);
    Region bar = new Region();
    bar.getStyleClass().add("share");
    VBox track = Widgets.column("share-track", bar);
    VBox content = new VBox(1, Widgets.row(name, figure), track);
    bar.maxWidthProperty().bind(content.widthProperty().multiply(share.ofSpace()));
    button.setGraphic(content);
    button.getTooltip().setText("Show " + share.cube() + ". " + share.text());
    button.setAccessibleText(share.cube() + ". " + share.text());
    button.pseudoClassStateChanged(
        PseudoClass.getPseudoClass("picked"), share.cube().equals(workbench.cube.get()));
  }
}
