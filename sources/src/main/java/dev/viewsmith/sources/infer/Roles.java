package dev.viewsmith.sources.infer;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts a star's columns into measures, times and hierarchies, and says why it leaves others out.
 */
final class Roles {
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?i).*(qty|quantity|amount|price|cost|sales|revenue|total|units|count$|delay|distance|duration|bytes|weight|discount|tax|profit).*");
  private static final Pattern KEY = Pattern.compile("(?i).*(id|key|code|num|number|no|year|zip)");

  /** An integer with more values than this, and no name of a key, is an amount. */
  private static final int MOST_CATEGORIES = 100;

  private static final int FREE_TEXT_LENGTH = 40;

  /**
   * A column with a value for nearly every row, or nearly every key, of at least this many names
   * them and groups nothing.
   */
  private static final int FEWEST_NAMED = 50;

  final List<ColumnSample> measures = new ArrayList<>();
  final List<ColumnSample> times = new ArrayList<>();
  final List<List<ColumnSample>> hierarchies = new ArrayList<>();
  final Map<String, List<String>> leftOut = new LinkedHashMap<>();

  private final Predicate<String> inWorkload;

  Roles(Star star, List<ColumnSample> columns, Predicate<String> inWorkload) {
    this.inWorkload = inWorkload;
    Map<String, String> roots = new HashMap<>();
    Map<Expr, String> keyOf = new HashMap<>();
    Set<Expr> repeated = new HashSet<>();
    for (Link link : star.links()) {
      roots.put(link.name(), roots.getOrDefault(link.parents().get(0), link.name()));
      for (Expr key : link.keys()) {
        keyOf.put(key.arg(0).columns().get(0), requireNonNull(roots.get(link.name())));
        repeated.addAll(key.arg(1).columns());
      }
    }
    Map<String, List<ColumnSample>> groups = new LinkedHashMap<>();
    for (ColumnSample column : columns) {
      String group =
          keyOf.getOrDefault(column.column, roots.getOrDefault(column.column.relation(), ""));
      if (!repeated.contains(column.column)
          && (keyOf.containsKey(column.column)
              ? isFactKey(star, column)
              : isLevel(column, group.isEmpty()))) {
        groups.computeIfAbsent(group, unused -> new ArrayList<>()).add(column);
      }
    }
    groups.forEach((group, members) -> chain(withoutTwins(members, !group.isEmpty())));
    hierarchies.sort(
        Comparator.comparing((List<ColumnSample> levels) -> levels.stream().noneMatch(this::isUsed))
            .thenComparing(levels -> -levels.size())
            .thenComparing(levels -> !levels.get(0).column.relation().equals(star.fact().name())));
  }

  private boolean isFactKey(Star star, ColumnSample key) {
    return key.column.relation().equals(star.fact().name()) && key.distinct() < key.rows() / 3;
  }

  private boolean isUsed(ColumnSample column) {
    return inWorkload.test(column.name());
  }

  private boolean leave(ColumnSample column, String reason) {
    leftOut.computeIfAbsent(reason, unused -> new ArrayList<>()).add(column.name());
    return false;
  }

  private boolean isLevel(ColumnSample column, boolean ofFact) {
    boolean amount =
        column.family.isNumber()
            && !Words.fold(column.column.relation()).equals(Words.fold(column.name()) + "s")
            && !KEY.matcher(column.name()).matches()
            && (column.family != TypeFamily.INTEGER
                || AMOUNT.matcher(column.name()).matches()
                || column.distinct() > MOST_CATEGORIES);
    if (amount && ofFact) {
      return !measures.add(column);
    }
    if (column.family == TypeFamily.OTHER) {
      return leave(column, "neither text, numbers nor times");
    }
    if (column.distinct() < 2 && !isUsed(column)) {
      return leave(column, "one value throughout");
    }
    if (column.family.isTime()) {
      boolean ofEvent =
          ofFact
              || isUsed(column)
              || column.name().matches("(?i)(the_|.{0,2}_?order_?|full_?)?date");
      return ofEvent
          ? !times.add(column)
          : leave(column, "dates that describe a joined row, not the fact");
    }
    if (isUsed(column)) {
      return true;
    }
    if (amount) {
      return leave(column, "amounts of a joined table");
    }
    if (column.meanLength() > FREE_TEXT_LENGTH) {
      return leave(column, "free text");
    }
    return column.distinct() < FEWEST_NAMED
        || column.distinct() < column.rows() / 2
        || leave(column, "identifiers: nearly every row has its own value");
  }

  /**
   * Of columns that determine each other one is kept, and a joined table's near-unique columns go.
   */
  private List<ColumnSample> withoutTwins(List<ColumnSample> members, boolean joined) {
    int most = members.stream().mapToInt(ColumnSample::distinct).max().orElse(0);
    List<ColumnSample> kept = new ArrayList<>();
    for (ColumnSample column : members) {
      Optional<ColumnSample> twin =
          kept.stream()
              .filter(
                  other ->
                      column.distinct() * 10L >= other.distinct() * 9L
                          && other.distinct() * 10L >= column.distinct() * 9L
                          && other.determines(column)
                          && column.determines(other))
              .findFirst();
      if (!isUsed(column)
          && (twin.isPresent()
              || (joined
                  && !kept.isEmpty()
                  && column.distinct() >= FEWEST_NAMED
                  && column.distinct() > most / 10
                  && !column.name().matches("(?i).*(city|town).*")))) {
        leave(
            column,
            twin.map(other -> "they say the same as " + other.name())
                .orElse("identifiers: they tell a joined table's rows apart"));
      } else {
        kept.add(column);
      }
    }
    kept.sort(Comparator.comparingInt(column -> -column.distinct()));
    return kept;
  }

  /** Takes the longest chain of dependencies again and again. */
  private void chain(List<ColumnSample> columns) {
    int count = columns.size();
    List<List<Boolean>> determines =
        Parallel.map(
            count,
            fine ->
                IntStream.range(0, count)
                    .mapToObj(
                        coarse ->
                            coarse > fine && columns.get(fine).determines(columns.get(coarse)))
                    .toList());
    Set<Integer> left =
        IntStream.range(0, count).boxed().collect(Collectors.toCollection(TreeSet::new));
    while (!left.isEmpty()) {
      Map<Integer, List<Integer>> longest = new TreeMap<>();
      for (int fine : left.stream().sorted(Comparator.reverseOrder()).toList()) {
        List<Integer> tail =
            longest.values().stream()
                .filter(chain -> determines.get(fine).get(chain.get(0)))
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
        longest.put(fine, Stream.concat(Stream.of(fine), tail.stream()).toList());
      }
      List<Integer> best = Collections.max(longest.values(), Comparator.comparingInt(List::size));
      hierarchies.add(best.stream().map(columns::get).toList());
      best.forEach(left::remove);
    }
  }
}
