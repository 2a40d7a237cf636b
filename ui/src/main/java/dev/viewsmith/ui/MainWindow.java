package dev.viewsmith.ui;

import static java.util.Objects.requireNonNull;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.Ink;
import dev.viewsmith.report.PlanSummary;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.animation.PauseTransition;
import javafx.application.Application;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import javafx.util.Duration;

/** The frame around everything: menus, the headline, the tabs, errors and progress. */
final class MainWindow {
  private final Stage stage;
  private final Workbench workbench;
  private final FileActions files;
  private final BooleanProperty dark = new SimpleBooleanProperty();
  private final TabPane tabs = new TabPane();
  private final PlanTab plan;

  MainWindow(Stage stage, Workbench workbench) {
    this.stage = stage;
    this.workbench = workbench;
    files = new FileActions(stage, workbench);
    FigureView.Look look = new FigureView.Look(dark, workbench.selected);
    plan = new PlanTab(workbench, look);
    tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
    tabs.getTabs()
        .addAll(
            List.of(
                new Tab("Plan", plan.build()),
                new Tab("Estimators", EstimatorsTab.of(workbench, look)),
                new Tab("Histograms", new SummariesTab(workbench, look).build()),
                new Tab("Workload", WorkloadTab.of(workbench))));
    BorderPane work =
        new BorderPane(
            tabs, headline(), null, null, new ControlsPane(workbench).build(files::chooseWorkload));
    BorderPane root =
        new BorderPane(
            StartPane.of(workbench, files), new VBox(menus(), banner()), null, statusBar(), null);
    root.styleProperty()
        .bind(
            dark.map(
                isDark ->
                    "-fx-font-family: '" + Widgets.FONT + "'; -chosen: " + Ink.ORANGE.hex(isDark)));
    workbench.shown.addListener(
        (value, before, now) -> {
          root.setCenter(work);
          stage.setTitle(new PlanSummary(workbench.plan()).subject() + " – viewsmith");
        });
    Scene scene = new Scene(root, 1280, 720);
    scene
        .getStylesheets()
        .add(requireNonNull(MainWindow.class.getResource("window.css")).toExternalForm());
    scene.setOnDragOver(
        event ->
            event.acceptTransferModes(
                event.getDragboard().hasFiles() ? TransferMode.COPY_OR_MOVE : TransferMode.NONE));
    scene.setOnDragDropped(
        event ->
            workbench.open(
                Inputs.ofFiles(
                    event.getDragboard().getFiles().stream().map(File::toPath).toList())));
    dark.addListener((value, before, now) -> applyTheme());
    applyTheme();
    stage.setTitle("viewsmith");
    stage.setMinWidth(1000);
    stage.setMinHeight(600);
    stage.setScene(scene);
  }

  private void applyTheme() {
    Application.setUserAgentStylesheet(
        (dark.get() ? new PrimerDark() : new PrimerLight()).getUserAgentStylesheet());
  }

  private Region headline() {
    Label verdict = Widgets.label("", "title-3");
    verdict.setId("verdict");
    Label detail = Widgets.label("", "text-muted");
    Label state = Widgets.label("", "state");
    state.setId("state");
    state.setMinWidth(Region.USE_PREF_SIZE);
    Button confirm =
        Widgets.button(
            "confirm",
            "Confirm on the data",
            "Read the data and count the chosen views",
            workbench::confirm,
            "accent");
    Widgets.shownWhile(
        confirm,
        workbench
            .shown
            .map(shown -> shown != null && (!shown.plan().confirmed() || !workbench.live.get()))
            .orElse(false)
            .flatMap(needed -> workbench.jobs.pending.map(jobs -> needed && jobs.intValue() == 0)));
    workbench.shown.addListener(
        (value, before, now) -> {
          PlanSummary summary = new PlanSummary(workbench.plan());
          verdict.setText(summary.verdict());
          // The line has room for the first clause alone.
          detail.setText(
              extent(workbench.plan()) + " · cost " + summary.quality().replaceFirst(";.*", ""));
          detail.setTooltip(
              Widgets.longTip(
                  summary.figures().entrySet().stream()
                      .map(figure -> figure.getKey() + ": " + figure.getValue())
                      .collect(Collectors.joining("\n"))));
          confirm.setText(workbench.plan().confirmed() ? "Open its data" : "Confirm on the data");
          state.setText(workbench.plan().confirmed() ? "Confirmed" : "Estimated");
          state
              .getStyleClass()
              .setAll("label", "state", workbench.plan().confirmed() ? "success" : "warning");
        });
    HBox row =
        Widgets.row(
            Widgets.growing(new VBox(2, verdict, detail)),
            confirm,
            state,
            Widgets.button("save", "Save plan…", "Save the plan as JSON", files::savePlan),
            Widgets.button(
                "export",
                "Export SQL…",
                "Write the script that builds the views",
                () -> files.export(workbench.plan().dialect())));
    row.getStyleClass().add("headline");
    return row;
  }

  private static String extent(Plan plan) {
    Plan.Outlook outlook = plan.outlook();
    return (plan.cubes().size() == 1 ? "" : Words.count(plan.cubes().size(), "cube") + " · ")
        + Words.count(plan.factRows(), "fact row")
        + " · "
        + (plan.queries().isEmpty()
            ? Words.count(plan.candidates().size(), "candidate")
            : "serves "
                + Words.number(outlook.served())
                + " of "
                + Words.count(Math.round(outlook.calls()), "call"));
  }

  private Region banner() {
    Label message = Widgets.paragraph("");
    message.setId("error-message");
    message.textProperty().bind(workbench.jobs.error);
    message.setMaxWidth(Double.MAX_VALUE);
    HBox banner =
        Widgets.row(
            Widgets.growing(message),
            Widgets.button(
                "dismiss",
                "Dismiss",
                "Hide this message",
                () -> workbench.jobs.error.set(""),
                "small"));
    banner.getStyleClass().add("banner");
    Widgets.shownWhile(banner, workbench.jobs.error.isNotEmpty());
    return banner;
  }

  private Region statusBar() {
    Jobs jobs = workbench.jobs;
    ProgressBar bar = new ProgressBar();
    bar.progressProperty()
        .bind(Bindings.when(jobs.pending.greaterThan(0)).then(jobs.fraction).otherwise(0));
    Label text = Widgets.label("", "text-muted", "text-small");
    text.textProperty()
        .bind(Bindings.when(jobs.pending.greaterThan(0)).then(jobs.task).otherwise(jobs.note));
    Button cancel =
        Widgets.button("cancel", "Cancel", "Stop the work", jobs::cancelAll, "small", "flat");
    Stream.of(bar, cancel)
        .forEach(node -> node.visibleProperty().bind(jobs.pending.greaterThan(0)));
    HBox row = Widgets.row(text, Widgets.growing(new Region()), bar, cancel);
    row.getStyleClass().add("status");
    return row;
  }

  private MenuItem item(String text, String keys, boolean needsPlan, Runnable action) {
    MenuItem item = new MenuItem(text);
    item.setAccelerator(keys.isEmpty() ? null : KeyCombination.keyCombination(keys));
    item.setOnAction(event -> action.run());
    if (needsPlan) {
      item.disableProperty().bind(workbench.shown.isNull());
    }
    return item;
  }

  private MenuBar menus() {
    Menu examples =
        new Menu(
            "Open example",
            null,
            Examples.ALL.stream()
                .map(
                    example ->
                        item(
                            example.name(),
                            "",
                            false,
                            () -> workbench.open(Examples.PREFIX + example.name())))
                .toArray(MenuItem[]::new));
    Menu export =
        new Menu(
            "Export SQL",
            null,
            Stream.of("duckdb", "postgres", "spark")
                .map(target -> item(target + "…", "", true, () -> files.export(target)))
                .toArray(MenuItem[]::new));
    Menu file =
        new Menu(
            "_File",
            null,
            item("Open…", "Shortcut+O", false, files::open),
            item("Open data and its log…", "Shortcut+Shift+O", false, files::openWithLog),
            examples,
            new SeparatorMenuItem(),
            item("Save plan…", "Shortcut+S", true, files::savePlan),
            export,
            item("Save cubes…", "", true, files::saveCubes),
            item("Save report…", "", true, files::saveReport),
            item("Save picture…", "", true, () -> files.savePicture(plan.lattice.canvas)),
            item("Copy command line", "Shortcut+Shift+C", true, this::copyCommand),
            new SeparatorMenuItem(),
            item("Quit", "Shortcut+Q", false, stage::close));
    Menu view =
        new Menu(
            "_View",
            null,
            item("Find levels", "Shortcut+F", true, plan.lattice.search::requestFocus),
            item("Zoom in", "Shortcut+Equals", true, () -> plan.lattice.zoom(true)),
            item("Zoom out", "Shortcut+Minus", true, () -> plan.lattice.zoom(false)),
            item("Fit", "Shortcut+0", true, plan.lattice::fit),
            item("Clear selection", "Esc", true, () -> workbench.selected.set(null)),
            new SeparatorMenuItem());
    tabs.getTabs()
        .forEach(
            tab ->
                view.getItems()
                    .add(
                        item(
                            tab.getText(),
                            "Shortcut+" + (tabs.getTabs().indexOf(tab) + 1),
                            true,
                            () -> tabs.getSelectionModel().select(tab))));
    view.getItems()
        .addAll(
            new SeparatorMenuItem(),
            item("Light or dark theme", "Shortcut+D", false, () -> dark.set(!dark.get())));
    return new MenuBar(file, view);
  }

  private void copyCommand() {
    Clipboard.getSystemClipboard()
        .setContent(Map.of(DataFormat.PLAIN_TEXT, workbench.commandLine()));
    workbench.jobs.note.set("Copied: " + workbench.commandLine());
  }

  /** Saves a picture of the window once its first work is done, or fails as that work did. */
  void photographWhenReady(Path file, CompletableFuture<Boolean> done) {
    PauseTransition pause = new PauseTransition(Duration.seconds(1));
    pause.setOnFinished(
        event -> {
          if (workbench.jobs.pending.get() > 0) {
            pause.playFromStart();
          } else if (workbench.jobs.error.get().isEmpty()) {
            workbench.jobs.note.set("");
            FileActions.writePng(stage.getScene().snapshot(null), file);
            done.complete(true);
          } else {
            done.completeExceptionally(new InputException(workbench.jobs.error.get()));
          }
        });
    pause.play();
  }
}
