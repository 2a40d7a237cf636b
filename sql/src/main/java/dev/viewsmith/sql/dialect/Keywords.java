package dev.viewsmith.sql.dialect;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The words that an engine gives a meaning.
 *
 * @param reserved those that cannot name a column
 * @param special those that can, but not in every place, and the reserved ones
 */
record Keywords(Set<String> reserved, Set<String> special) {
  /** Ends a listed word that is special and not reserved. */
  static final String USABLE = "?";

  static Keywords read(List<String> lines) {
    return new Keywords(
        lines.stream()
            .filter(line -> !line.endsWith(USABLE))
            .collect(Collectors.toUnmodifiableSet()),
        lines.stream()
            .map(line -> line.replace(USABLE, ""))
            .collect(Collectors.toUnmodifiableSet()));
  }
}
