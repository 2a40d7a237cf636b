package dev.viewsmith.ui;

import atlantafx.base.controls.ProgressSliderSkin;
import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.lattice.support.Words;
import java.io.File;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Slider;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The side panel of what to plan for. */
final class ControlsPane {
  private static final double LEAST_POWER = -3;
  private static final double MOST_POWER = Math.log10(400);

  private final Workbench workbench;
  private final Settings settings;
  private final VBox levels = new VBox(5);

  ControlsPane(Workbench workbench) {
    this.workbench = workbench;
    this.settings = workbench.settings;
  }

  Region build(Runnable chooseWorkload) {
    Spinner<Integer> most =
        Widgets.tipped(
            new Spinner<>(1, 1000, settings.maxViews.get()),
            "max-views",
            "The most views in the plan");
    most.setEditable(true);
    most.setPrefWidth(92);
    most.valueProperty()
        .addListener((value, before, now) -> settings.maxViews.set(now == null ? before : now));
    settings.maxViews.addListener(
        (value, before, now) -> most.getValueFactory().setValue(now.intValue()));
    Label workload = Widgets.paragraph("", "text-muted");
    workbench.shown.addListener(
        (value, before, now) ->
            workload.setText(
                now == null || now.plan().queries().isEmpty()
                    ? "Every view counts as one query."
                    : Words.count(now.plan().queries().size(), "kind")
                        + " of query"
                        + (settings.workload.get().isEmpty()
                            ? "."
                            : " in " + new File(settings.workload.get()).getName())));
    workbench.levels.addListener((value, before, now) -> listLevels());
    workbench.shown.addListener(
        (value, before, now) -> {
          if (before == null || now == null || !before.names().equals(now.names())) {
            listLevels();
          }
        });
    Button none =
        Widgets.button(
            "no-workload",
            "None",
            "Count every view as one query",
            () -> settings.workload.set(Settings.NO_WORKLOAD),
            "small");
    none.disableProperty().bind(workbench.drawn);
    ScrollPane pane =
        Widgets.scrolling(
            Widgets.column(
                "side",
                Widgets.heading("Budget"),
                slider(),
                named(
                    "Space",
                    Widgets.field(
                        "budget",
                        settings.budget,
                        "10%",
                        "A share of all fact rows (10%), rows (50000rows) or bytes" + " (500MB)")),
                named("Views", most),
                new CubesPane(workbench).build(),
                Widgets.heading("Workload"),
                workload,
                Widgets.row(
                    Widgets.button(
                        "workload",
                        "Choose…",
                        "A file of SQL or a query log",
                        chooseWorkload,
                        "small"),
                    none),
                objective(),
                Widgets.heading("Sizing"),
                Widgets.choice(
                    "estimator",
                    settings.estimator,
                    Sizing.estimators(),
                    "How views are sized before the chosen ones are counted"),
                named(
                    "Sample",
                    Widgets.field(
                        "sample",
                        settings.sample,
                        "default",
                        "A share (1%), a number of rows, or auto")),
                Widgets.heading("Levels"),
                levels));
    pane.setPrefWidth(208);
    pane.getStyleClass().add("left-side");
    return pane;
  }

  /** Only a workload can be timed, so these are hidden without one. */
  private VBox objective() {
    TextField refreshes =
        Widgets.field(
            "refreshes",
            settings.refreshes,
            "0",
            "How often views are rebuilt in the time that the log covers. A view must save more"
                + " than that costs.");
    refreshes.disableProperty().bind(settings.cost.isNotEqualTo(Settings.TIME));
    VBox pane =
        new VBox(
            6,
            named(
                "Cost",
                Widgets.choice(
                    "cost",
                    settings.cost,
                    AdviceRequest.costs(),
                    "What the plan lowers: the log's time, or the rows that it reads")),
            named("Refreshes", refreshes));
    Widgets.shownWhile(
        pane,
        workbench
            .shown
            .map(shown -> shown != null && !shown.plan().queries().isEmpty())
            .orElse(false));
    return pane;
  }

  private static HBox named(String name, Control control) {
    control.setPrefWidth(92);
    return Widgets.row(Widgets.label(name), Widgets.growing(new Region()), control);
  }

  /** Runs from 0.001% to 400% of the fact rows on a logarithmic scale. */
  private Slider slider() {
    Slider slider =
        Widgets.tipped(
            new Slider(LEAST_POWER, MOST_POWER, 1),
            "budget-slider",
            "Drag to see what more or less space would buy");
    slider.setBlockIncrement(0.1);
    slider.setSkin(new ProgressSliderSkin(slider));
    AtomicBoolean following = new AtomicBoolean();
    slider
        .valueProperty()
        .addListener(
            (value, before, now) -> {
              if (!following.getAndSet(true)) {
                settings.budget.set(
                    BigDecimal.valueOf(Math.pow(10, now.doubleValue()))
                            .round(new MathContext(2))
                            .stripTrailingZeros()
                            .toPlainString()
                        + "%");
                following.set(false);
              }
            });
    settings.budget.addListener(
        (value, before, now) -> {
          if (now.matches("\\d*\\.?\\d+%") && !following.getAndSet(true)) {
            slider.setValue(Math.log10(Double.parseDouble(now.replace("%", ""))));
            following.set(false);
          }
        });
    return slider;
  }

  private void listLevels() {
    Shown shown = workbench.shown.get();
    List<String> names = workbench.levels.get();
    if (shown == null || names.isEmpty()) {
      levels.getChildren().setAll(Widgets.paragraph("This cube has only its total.", "text-muted"));
      return;
    }
    levels
        .getChildren()
        .setAll(
            names.stream()
                .map(
                    name -> {
                      CheckBox box =
                          Widgets.tipped(
                              new CheckBox(name),
                              "level-" + name,
                              "Switch " + name + " off to shrink the cube");
                      box.setMnemonicParsing(false);
                      box.setSelected(!settings.without.contains(shown.names().name(name)));
                      box.setOnAction(event -> workbench.switchLevel(name, box.isSelected()));
                      return box;
                    })
                .toList());
  }
}
