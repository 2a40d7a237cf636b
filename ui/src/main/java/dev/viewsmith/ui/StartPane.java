package dev.viewsmith.ui;

import dev.viewsmith.examples.Example;
import dev.viewsmith.examples.Examples;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;

/** What shows before anything is open: a way in, the examples and recent files. */
final class StartPane {
  private StartPane() {}

  static Region of(Workbench workbench, FileActions files) {
    HBox buttons =
        Widgets.row(
            Widgets.button(
                "open-with-log",
                "Open data and its log…",
                "Choose the data, and then its queries",
                files::openWithLog,
                "accent"),
            Widgets.button(
                "open", "Open…", "Choose cube files, a data file or a plan", files::open));
    buttons.setAlignment(Pos.CENTER);
    VBox drop =
        Widgets.column(
            "drop-zone",
            Widgets.label("Drop data with its queries, cube files or a saved plan here", "title-4"),
            buttons);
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
    for (Inputs inputs : workbench.recent.list()) {
      File first = new File(inputs.names().get(0));
      String others =
          Stream.concat(
                  inputs.names().stream().skip(1).map(File::new),
                  inputs.logs().stream().map(Path::toFile))
              .map(File::getName)
              .collect(Collectors.joining(", "));
      recent
          .getChildren()
          .add(
              entry(
                  "recent",
                  first.getName(),
                  first.getParent() + (others.isEmpty() ? "" : ", with " + others),
                  () -> workbench.open(inputs)));
    }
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
