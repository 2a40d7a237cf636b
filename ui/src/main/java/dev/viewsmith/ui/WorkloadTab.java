package dev.viewsmith.ui;

import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.VerificationSummary;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.control.TextArea;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import org.jspecify.annotations.Nullable;

/** Each query with its view or the reason for none, its rewrite, and its measured times. */
final class WorkloadTab {
  private record Line(String sql, double weight, String outcome, String before, String after) {}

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
    Widgets.addColumn(table, "Before", 90, Line::before);
    Widgets.addColumn(table, "After", 90, Line::after);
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
                  verified != null
                      ? verified.queries().stream().map(WorkloadTab::line).toList()
                      : workbench.shown.get() == null
                          ? List.of()
                          : workbench.plan().queries().stream()
                              .sorted(Comparator.comparingDouble(query -> -query.weight()))
                              .map(
                                  query ->
                                      new Line(
                                          query.sql(),
                                          query.weight(),
                                          outcome(query.view(), query.reason()),
                                          "",
                                          ""))
                              .toList());
          table.getSelectionModel().selectFirst();
        };
    workbench.shown.addListener((value, before, now) -> fill.run());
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
    Stream.of(original, rewritten).forEach(area -> area.setPrefRowCount(7));
    HBox texts =
        Widgets.row(
            Widgets.growing(Widgets.column("plain", Widgets.heading("As written"), original)),
            Widgets.growing(Widgets.column("plain", Widgets.heading("Rewritten"), rewritten)));
    return Widgets.column(
        "page",
        Widgets.row(
            Widgets.button(
                "verify", "Verify", "Run the queries both ways", workbench::verify, "accent"),
            outcome),
        Widgets.growing(table),
        texts);
  }

  private static String outcome(@Nullable String view, @Nullable String reason) {
    return view != null ? view : "Left alone: " + reason;
  }

  private static Line line(Verification.Query query) {
    DoubleFunction<String> time =
        seconds -> seconds == 0 ? "" : Words.decimal(1000 * seconds, 1) + " ms";
    return new Line(
        query.sql(),
        query.weight(),
        query.difference() != null
            ? "DIFFERS: " + query.difference()
            : query.untimedReason() != null
                ? "Not timed: " + query.untimedReason()
                : outcome(query.view(), query.reason()),
        time.apply(query.secondsBefore()),
        time.apply(query.secondsAfter()));
  }
}
