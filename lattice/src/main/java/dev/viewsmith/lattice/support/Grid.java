package dev.viewsmith.lattice.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Aligned columns of text. A heading that starts with {@code >} aligns its column to the right. */
public final class Grid {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\n]]");

  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();

  public Grid(String... headings) {
    this.headings = List.of(headings);
    rows.add(
        this.headings.stream()
            .map(heading -> printable(heading.replaceFirst("^[<>]", "")))
            .toList());
  }

  /** Adds a row. Whole numbers get separators between their thousands. */
  public void add(Object... cells) {
    rows.add(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Long || cell instanceof Integer
                        ? Words.number(((Number) cell).doubleValue())
                        : printable(cell.toString()).replace('\n', ' '))
            .toList());
  }

  /** Returns the headings, and then the rows. */
  public List<List<String>> rows() {
    return Collections.unmodifiableList(rows);
  }

  public boolean isRight(int column) {
    return headings.get(column).startsWith(">");
  }

  /** Keeps users' text from steering the terminal. */
  public static String printable(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  @Override
  public String toString() {
    int[] widths = new int[headings.size()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.add(isRight(i) ? padding + row.get(i) : row.get(i) + padding);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
