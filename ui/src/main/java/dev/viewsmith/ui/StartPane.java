package dev.viewsmith.ui;

import dev.viewsmith.examples.Example;
import dev.viewsmith.examples.Examples;
import java.io.File;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;

/** What shows before anything is open: a way in, the examples and recent files. */
final class StartPane {
  private StartPane() {}

  static Region of(Workbench workbench, Runnable choose) {
    VBox drop =
        Widgets.column(
            "drop-zone",
            Widgets.label("Drop a cube file, a data file or a saved plan here", "title-4"),
            Widgets.button("open", "Open…", "Choose a file", choose, "accent"));
    VBox examples = Widgets.column("plain", Widgets.heading("Or try an example"));
    for (Example example : Examples.ALL) {
      examples
          .getChildren()
          .add(
              entry(
                  "example-" + example.name(),
                  example.name(),
                  example.description(),
                  () -> workbench.open(Examples.PREFIX + example.name())));
    }
    VBox recent = Widgets.column("plain", Widgets.heading("Recent"));
    workbench
        .recent
        .list()
        .forEach(
            path ->
                recent
                    .getChildren()
                    .add(
                        entry(
                            "recent",
                            new File(path).getName(),
                            new File(path).getParent(),
                            () -> workbench.open(path))));
    examples.setSpacing(0);
    recent.setSpacing(0);
    VBox page =
        Widgets.column(
            "start",
            Widgets.label("viewsmith", "title-1"),
            Widgets.paragraph(
                "Find the few aggregate views that speed up your queries the most, within a storage"
                    + " budget.",
                "text-muted"),
            drop,
            examples);
    if (recent.getChildren().size() > 1) {
      page.getChildren().add(3, recent);
    }
    page.setSpacing(14);
    page.setMaxWidth(720);
    return Widgets.scrolling(new StackPane(page));
  }

  private static HBox entry(String id, String name, String description, Runnable open) {
    Button button = Widgets.button(id, name, "Open " + name, open, "flat", "accent", "entry");
    return Widgets.row(button, Widgets.label(description, "text-muted"));
  }
}
