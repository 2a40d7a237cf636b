package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.dialect.Lexicon;
import dev.viewsmith.sql.function.Periods;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.Set;

/**
 * Tells which statements need the same of a view: those that differ only in the constants that they
 * filter by.
 */
public final class Shape {
  /** A log's statements are grouped before their dialect matters. */
  private static final Lexicon STANDARD = new Lexicon(false, false, true, false, false, Set.of());

  private static final Set<String> BEFORE_CONSTANT =
      Keywords.words(
          "= < > <= >= <> != like ilike between and date timestamp timestamptz limit offset -");

  /** A view stores an aggregate with the constants in it. */
  private static final Set<String> AGGREGATES =
      Keywords.words(
          "count sum min max avg mean count_if countif bool_and bool_or every stddev stddev_samp"
              + " stddev_pop std variance var_samp var_pop approx_count_distinct filter");

  private Shape() {}

  /** Returns a text that is the same for statements of one shape. */
  public static String of(String sql) {
    StringBuilder shape = new StringBuilder();
    // For each open parenthesis, whether its constants filter rows, and whether it is an IN list.
    BitSet filters = new BitSet();
    BitSet lists = new BitSet();
    int depth = 0;
    String last = "";
    for (Token token : Lexer.split(sql, STANDARD)) {
      String text = token.type() == Token.Type.WORD ? token.key() : token.text();
      boolean constant = token.type() == Token.Type.STRING || token.type() == Token.Type.NUMBER;
      switch (text) {
        case "(" -> {
          filters.set(depth + 1, filters.get(depth) && !AGGREGATES.contains(last));
          lists.set(++depth, last.equals("in"));
        }
        case ")" -> depth = Math.max(0, depth - 1);
        case "where", "having", "limit", "offset" -> filters.set(depth, !last.equals("("));
        case "select" -> {
          filters.clear(depth);
          lists.clear(depth);
        }
        case "group", "order" -> filters.clear(depth);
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

  /**
   * A date matters only by the grains that it, the day after it, or the next microsecond starts.
   */
  private static String kind(Token constant) {
    return Periods.parse(constant.value())
        .map(
            at ->
                "#"
                    + Periods.startingAt(at)
                    + Periods.startingAt(at.plusDays(1))
                    + Periods.startingAt(at.plus(1, ChronoUnit.MICROS)))
        .orElse("#");
  }
}
