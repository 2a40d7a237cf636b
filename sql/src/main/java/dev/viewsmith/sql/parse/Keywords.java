package dev.viewsmith.sql.parse;

import java.util.Set;

/** The words that steer the parser in every dialect, whatever else a {@link Lexicon} reserves. */
final class Keywords {
  static final Set<String> SET_OPERATORS = Set.of("union", "intersect", "except", "minus");

  static final Set<String> QUANTIFIERS = Set.of("any", "some", "all");

  static final Set<String> LIMITS = Set.of("limit", "offset", "fetch");

  /** Without quotes, these name neither a column nor a function. */
  static final Set<String> STRUCTURAL =
      words(
          "all and as asc case collate cross desc distinct else end except fetch for from full"
              + " group having in inner intersect into is join lateral limit not on only or order"
              + " outer select table then union using when where with");

  /**
   * After an expression or a table, some engine takes these for syntax. As aliases they need AS.
   */
  static final Set<String> NO_BARE_ALIAS =
      words(
          "array between escape export_state false glob ilike isnull left like minus natural"
              + " notnull null offset over overlaps qualify regexp right rlike similar tablesample"
              + " to true window");

  private Keywords() {}

  static Set<String> words(String spaced) {
    return Set.of(spaced.split(" ", -1));
  }

  /** Folds only ASCII letters, as engines do: the Kelvin sign does not spell LIKE. */
  static String lower(String word) {
    char[] folded = null;
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if (c >= 'A' && c <= 'Z') {
        folded = folded == null ? word.toCharArray() : folded;
        folded[i] = (char) (c - 'A' + 'a');
      }
    }
    return folded == null ? word : new String(folded);
  }
}
