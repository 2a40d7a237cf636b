package dev.viewsmith.sql.query;

import dev.viewsmith.sql.CallReader;
import dev.viewsmith.sql.Token;
import java.util.BitSet;
import java.util.Locale;
import java.util.Set;

/**
 * Tells which statements need the same of a view: those that differ only in the constants that they
 * filter by.
 */
public final class Shape {
  private static final Set<String> BEFORE_CONSTANT =
      Set.of(
          "=",
          "<",
          ">",
          "<=",
          ">=",
          "<>",
          "!=",
          "like",
          "ilike",
          "between",
          "and",
          "date",
          "timestamp",
          "limit",
          "offset",
          "-");

  private Shape() {}

  /** Returns a text that is the same for statements of one shape. */
  public static String of(String sql) {
    StringBuilder shape = new StringBuilder();
    // For each open parenthesis, whether its constants filter rows, and whether it is an IN list.
    BitSet filters = new BitSet();
    BitSet lists = new BitSet();
    int depth = 0;
    String last = "";
    for (Token token : Token.split(sql)) {
      String text =
          token.type() == Token.Type.WORD ? token.text().toLowerCase(Locale.ROOT) : token.text();
      boolean constant = token.type() == Token.Type.STRING || token.type() == Token.Type.NUMBER;
      switch (text) {
        case "(" -> {
          filters.set(depth + 1, filters.get(depth) && !CallReader.STORABLE.contains(last));
          lists.set(++depth, last.equals("in"));
        }
        case ")" -> depth = Math.max(0, depth - 1);
        case "where", "having", "limit", "offset" -> filters.set(depth, !last.equals("("));
        case "select", "group", "order" -> filters.clear(depth);
        default -> {}
      }
      if (filters.get(depth) && lists.get(depth) && (constant || text.equals(","))) {
        continue;
      }
      shape
          .append(
              constant && filters.get(depth) && BEFORE_CONSTANT.contains(last) ? kind(token) : text)
          .append(' ');
      last = text;
    }
    return shape.toString();
  }

  /** A date matters only by the grains that it, or the day after it, starts. */
  private static String kind(Token constant) {
    return constant.type() == Token.Type.NUMBER || constant.text().length() < 12
        ? "#"
        : Periods.parse(Token.unquote(constant.text()))
            .map(at -> "#" + Periods.startingAt(at) + Periods.startingAt(at.plusDays(1)))
            .orElse("#");
  }
}
