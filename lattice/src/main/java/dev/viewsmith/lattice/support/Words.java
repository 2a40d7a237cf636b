package dev.viewsmith.lattice.support;

import dev.viewsmith.lattice.api.InputException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Numbers and names as messages show them, the same in every locale. */
public final class Words {
  private static final int MOST_CHOICES_LISTED = 24;

  private Words() {}

  public static String number(double value) {
    return String.format(Locale.ROOT, "%,.0f", value);
  }

  public static String decimal(double value, int places) {
    return String.format(Locale.ROOT, "%,." + places + "f", value);
  }

  /** Returns "1 view" or "1,200 views". */
  public static String count(long count, String noun) {
    String plural = noun.endsWith("ry") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s";
    return number((double) count) + " " + (count == 1 ? noun : plural);
  }

  public static String percent(double fraction) {
    return decimal(100 * fraction, 1) + "%";
  }

  /** Returns a size in decimal units, such as "1.2 MB". */
  public static String bytes(double bytes) {
    List<String> units = List.of("B", "kB", "MB", "GB", "TB", "PB");
    int unit = 0;
    double scaled = bytes;
    while (scaled >= 999.95 && unit < units.size() - 1) {
      scaled /= 1000;
      unit++;
    }
    return decimal(scaled, unit == 0 ? 0 : 1) + " " + units.get(unit);
  }

  /** Returns the form in which names are compared: without regard to case or padding. */
  public static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** Returns the text on one line, cut to a length. */
  public static String brief(String text, int length) {
    String line = text.strip().replaceAll("\\s+", " ");
    return line.length() <= length ? line : line.substring(0, length - 1) + "…";
  }

  /** Returns a paragraph as lines that fit a terminal. */
  public static String wrap(String text) {
    return text.replaceAll("(.{1,99})( |$)", "$1\n");
  }

  /**
   * Returns a sentence or two: the choice nearest to an unknown name, if one is near, and the
   * choices.
   */
  public static String suggest(String unknown, Collection<String> choices) {
    String near =
        choices.stream()
            .min(Comparator.comparingInt(choice -> distance(fold(unknown), fold(choice))))
            .filter(choice -> distance(fold(unknown), fold(choice)) <= 1 + unknown.length() / 4)
            .map(choice -> "Did you mean '" + choice + "'? ")
            .orElse("");
    String listed = choices.stream().limit(MOST_CHOICES_LISTED).collect(Collectors.joining(", "));
    return near + "Choose from: " + listed + (choices.size() > MOST_CHOICES_LISTED ? ", ..." : ".");
  }

  /** Returns the choice whose text is the name, or refuses the name as an unknown {@code what}. */
  public static <T> T choose(String what, String name, List<T> choices, Function<T, String> text) {
    return choices.stream()
        .filter(choice -> fold(text.apply(choice)).equals(fold(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "There is no "
                        + what
                        + " '"
                        + name
                        + "'. "
                        + suggest(name, choices.stream().map(text).toList())));
  }

  /** Edit distance, in which swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }

  /** Returns a length of time in the unit that suits it, such as "340 ms" or "2.5 h". */
  public static String seconds(double seconds) {
    double size = Math.abs(seconds);
    return size < 0.00995
        ? decimal(1000 * seconds, size < 0.000995 ? 2 : 1) + " ms"
        : size < 0.9995
            ? decimal(1000 * seconds, 0) + " ms"
            : size < 120
                ? decimal(seconds, 1) + " s"
                : size < 7200
                    ? decimal(seconds / 60, 1) + " min"
                    : decimal(seconds / 3600, 1) + " h";
  }
}
