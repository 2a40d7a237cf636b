package dev.viewsmith.ui;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.text.Font;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/** Small controls in the window's style. */
final class Widgets {
  /** A face whose letters are no wider than the pictures allow for. */
  static final String FONT =
      Stream.of("Inter", "Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial")
          .filter(Font.getFamilies()::contains)
          .findFirst()
          .orElse("System");

  private Widgets() {}

  static Label label(String text, String... styles) {
    Label label = new Label(text);
    label.getStyleClass().addAll(styles);
    label.setMnemonicParsing(false);
    return label;
  }

  static Label paragraph(String text, String... styles) {
    Label label = label(text, styles);
    label.setWrapText(true);
    label.setMinHeight(Region.USE_PREF_SIZE);
    return label;
  }

  static Label heading(String text) {
    return label(text.toUpperCase(Locale.ROOT), "heading");
  }

  static Button button(String id, String text, String tip, Runnable action, String... styles) {
    Button button = tipped(new Button(text), id, tip);
    button.getStyleClass().addAll(styles);
    button.setMnemonicParsing(false);
    button.setMinWidth(Region.USE_PREF_SIZE);
    button.setOnAction(event -> action.run());
    return button;
  }

  /** Returns a tip that holds all of a text which its control may cut short. */
  static Tooltip longTip(String text) {
    Tooltip tip = new Tooltip(text);
    tip.setWrapText(true);
    tip.setMaxWidth(560);
    tip.setShowDuration(Duration.INDEFINITE);
    return tip;
  }

  static <T extends Control> T tipped(T control, String id, String tip) {
    control.setId(id);
    control.setTooltip(new Tooltip(tip));
    return control;
  }

  /**
   * Returns a field that sets its value on Enter or on leaving, so that half-typed text is never
   * acted on.
   */
  static TextField field(String id, StringProperty value, String prompt, String tip) {
    TextField field = tipped(new TextField(value.get()), id, tip);
    field.setPromptText(prompt);
    field.setPrefColumnCount(7);
    field.setOnAction(event -> value.set(field.getText().strip()));
    field
        .focusedProperty()
        .addListener(
            (property, before, focused) ->
                value.set(focused ? value.get() : field.getText().strip()));
    value.addListener((property, before, now) -> field.setText(now));
    return field;
  }

  static ComboBox<String> choice(
      String id, StringProperty value, List<String> choices, String tip) {
    ComboBox<String> box =
        tipped(new ComboBox<>(FXCollections.observableArrayList(choices)), id, tip);
    box.valueProperty().bindBidirectional(value);
    box.setMaxWidth(Double.MAX_VALUE);
    return box;
  }

  static HBox row(Node... children) {
    HBox row = new HBox(8, children);
    row.setAlignment(Pos.CENTER_LEFT);
    return row;
  }

  static VBox column(String style, Node... children) {
    VBox column = new VBox(8, children);
    column.getStyleClass().add(style);
    return column;
  }

  static <T extends Node> T growing(T node) {
    HBox.setHgrow(node, Priority.ALWAYS);
    VBox.setVgrow(node, Priority.ALWAYS);
    return node;
  }

  static ScrollPane scrolling(Node content) {
    ScrollPane pane = new ScrollPane(content);
    pane.setFitToWidth(true);
    pane.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
    return pane;
  }

  static TextArea code(String id) {
    TextArea area = new TextArea();
    area.setId(id);
    area.setEditable(false);
    area.setWrapText(true);
    area.getStyleClass().add("code");
    return area;
  }

  static void shownWhile(Node node, ObservableValue<Boolean> condition) {
    node.visibleProperty().bind(condition);
    node.managedProperty().bind(condition);
  }

  static <T> TableView<T> table(String id, String whenEmpty) {
    TableView<T> table = new TableView<>();
    table.setId(id);
    table.getStyleClass().add("dense");
    table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
    table.setPlaceholder(paragraph(whenEmpty, "text-muted"));
    return table;
  }

  /** Adds a column of text. One with a fixed width holds figures, and aligns to the right. */
  static <T> void addColumn(
      TableView<T> table, String title, double fixedWidth, Function<T, String> text) {
    TableColumn<T, String> column = new TableColumn<>(title);
    column.setCellValueFactory(cell -> new SimpleStringProperty(text.apply(cell.getValue())));
    column.setSortable(false);
    column.setPrefWidth(300);
    column.setMinWidth(140);
    if (fixedWidth > 0) {
      column.setMinWidth(fixedWidth);
      column.setMaxWidth(fixedWidth);
      column.setStyle("-fx-alignment: center-right");
    } else {
      column.setCellFactory(unused -> new TippedCell<>());
    }
    table.getColumns().add(column);
  }

  private static final class TippedCell<T> extends TableCell<T, String> {
    @Override
    protected void updateItem(@Nullable String text, boolean empty) {
      super.updateItem(text, empty);
      setText(text);
      setTooltip(text == null ? null : longTip(text));
    }
  }
}
