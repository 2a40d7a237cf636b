package dev.viewsmith.ui;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.QueryOutcome;
import dev.viewsmith.report.VerificationSummary;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.geometry.Insets;
import javafx.geometry.Orientation;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextArea;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import org.jspecify.annotations.Nullable;

/** Each query with its view or the reason for none, its rewrite, and its measured times. */
final class WorkloadTab {

  private record Line(
      String sql, double weight, String outcome, String foretold, String measured) {}

  private WorkloadTab() {}

  static Region of(Workbench workbench) {
    TableView<Line> table =
        Widgets.table(
            "queries",
            "There is no workload. Choose one on the left, or verify the plan on queries made from"
                + " the lattice.");
    Widgets.addColumn(table, "Calls", 70, line -> Words.number(line.weight()));
    Widgets.addColumn(table, "Query", 0, line -> Words.brief(line.sql(), 200));
    Widgets.addColumn(table, "Reads, or why not", 0, Line::outcome);
    Widgets.addColumn(table, "Foretold", 150, Line::foretold);
    TableColumn<Line, ?> foretold = table.getColumns().get(table.getColumns().size() - 1);
    foretold
        .visibleProperty()
        .bind(
            workbench
                .shown
                .map(shown -> shown != null && shown.plan().time().isPresent())
                .orElse(false));
    Widgets.addColumn(table, "Measured", 150, Line::measured);
    Label outcome = Widgets.paragraph("");
    outcome.setId("verified");
    Runnable fill =
        () -> {
          Verification verified = workbench.verification.get();
          outcome.setText(
              verified == null
                  ? "Builds the views in a scratch database, runs each query both ways, and"
                      + " compares results and times."
                  : VerificationSummary.of(verified).replace('\n', ' '));
          table
              .getItems()
              .setAll(
                  workbench.shown.get() == null ? List.of() : lines(workbench.plan(), verified));
          table.getSelectionModel().selectFirst();
        };

    // Picking a cube leaves the plan as it is, and so the selected query too.
    workbench.shown.map(Shown::plan).addListener((value, before, plan) -> fill.run());
    workbench.verification.addListener((value, before, now) -> fill.run());
    TextArea original = Widgets.code("original");
    TextArea rewritten = Widgets.code("rewritten");
    table
        .getSelectionModel()
        .selectedItemProperty()
        .addListener(
            (value, before, line) -> {
              original.setText(line == null ? "" : line.sql());
              rewritten.clear();
              if (line != null) {
                workbench.rewrite(
                    line.sql(),
                    query ->
                        rewritten.setText(
                            Objects.requireNonNullElse(
                                query.rewritten(), outcome(null, query.reason()))));
              }
            });
    Stream.of(original, rewritten).forEach(Widgets::growing);
    HBox texts =
        Widgets.row(
            Widgets.growing(Widgets.column("plain", Widgets.heading("As written"), original)),
            Widgets.growing(Widgets.column("plain", Widgets.heading("Rewritten"), rewritten)));
    texts.setPadding(new Insets(4, 0, 0, 0));
    SplitPane split = new SplitPane(table, texts);
    split.setOrientation(Orientation.VERTICAL);
    split.setDividerPositions(0.55);
    return Widgets.column(
        "page",
        Widgets.row(
            Widgets.button(
                "verify", "Verify", "Run the queries both ways", workbench::verify, "accent"),
            outcome),
        ObstaclesPane.of(workbench),
        Widgets.growing(split));
  }

  private static List<Line> lines(Plan plan, @Nullable Verification verified) {
    List<Line> planned =
        plan.queries().stream()
            .sorted(Comparator.comparingDouble(query -> -query.weight()))
            .map(
                query ->
                    new Line(
                        query.sql(),
                        query.weight(),
                        query.view() == null
                            ? outcome(null, query.reason())
                            : QueryOutcome.of(query),
                        foretold(query.seconds()),
                        ""))
            .toList();
    if (verified == null) {
      return planned;
    }
    // A verification names only the first of a statement's views.
    Map<String, String> reads = new HashMap<>();
    plan.queries().stream()
        .filter(query -> query.view() != null)
        .forEach(query -> reads.put(query.sql(), QueryOutcome.of(query)));
    return verified.queries().stream().map(query -> line(query, reads)).toList();
  }

  private static String outcome(@Nullable String view, @Nullable String reason) {
    return view != null ? view : "Left alone: " + reason;
  }

  private static String foretold(Plan.@Nullable Seconds seconds) {
    return seconds == null ? "" : QueryOutcome.times(seconds);
  }

  private static Line line(Verification.Query query, Map<String, String> reads) {
    return new Line(
        query.sql(),
        query.weight(),
        query.difference() != null
            ? "DIFFERS: " + query.difference()
            : query.untimedReason() != null
                ? "Not timed: " + query.untimedReason()
                : query.view() == null
                    ? outcome(null, query.reason())
                    : reads.getOrDefault(query.sql(), query.view()),
        foretold(query.forecast()),
        QueryOutcome.measured(query));
  }
}
