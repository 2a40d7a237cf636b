package dev.viewsmith.sources.draw;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names levels, and writes them as a person would in a cube file. */
final class LevelText {
  private static final int MOST_COLUMNS_NAMED = 2;

  private final Star star;
  private final Names levelNames = new Names(List.of());
  private final Names dimensionNames = new Names(List.of());
  private final Map<Candidate, Level> named = new HashMap<>();

  /**
   * Takes every level that is no period. A column keeps its own name unless another join's has it
   * too.
   */
  LevelText(Star star, List<Candidate> values) {
    this.star = star;
    Map<String, Long> uses =
        values.stream()
            .filter(Candidate::isColumn)
            .collect(
                Collectors.groupingBy(
                    level -> Words.fold(column(level).name()), Collectors.counting()));
    for (Candidate level : values) {
      if (level.isColumn()
          && (uses.getOrDefault(Words.fold(column(level).name()), 0L) == 1
              || isOfFacts(star, column(level)))) {
        String name = column(level).name();
        reference(star, column(level))
            .filter(text -> name.equals(name.strip()) && levelNames.unique(name).equals(name))
            .ifPresent(text -> named.put(level, new Level.OfColumn(name, text)));
      }
    }
  }

  private static Expr.Column column(Candidate level) {
    return (Expr.Column) level.value();
  }

  private static boolean isOfFacts(Star star, Expr.Column column) {
    return column.relation().equals(star.fact().name());
  }

  /** Returns {@code column} or {@code join.column}, unless that would be read as another. */
  private static Optional<String> reference(Star star, Expr.Column column) {
    String text = (isOfFacts(star, column) ? "" : column.relation() + ".") + column.name();
    boolean misread =
        isOfFacts(star, column)
            && Stream.concat(Stream.of(star.fact().name()), star.links().stream().map(Link::name))
                .anyMatch(table -> Words.fold(text).startsWith(Words.fold(table) + "."));
    return !misread && star.reference(text).equals(column) ? Optional.of(text) : Optional.empty();
  }

  /** Returns SQL in which only the joins' columns have their tables. */
  static String sql(Star star, Expr value) {
    return SqlWriter.plain(star.dialect())
        .write(FactJoins.renamed(value, table -> table.equals(star.fact().name()) ? "" : table));
  }

  static String time(Star star, Expr time) {
    Optional<String> column =
        time instanceof Expr.Column plain ? reference(star, plain) : Optional.empty();
    return column.orElseGet(
        () ->
            time instanceof Expr.Call || time instanceof Expr.Cast
                ? sql(star, time)
                : "(" + sql(star, time) + ")");
  }

  Dimension dimension(List<List<Candidate>> hierarchies) {
    List<List<Level>> levels =
        hierarchies.stream()
            .map(
                chain ->
                    chain.stream()
                        .map(
                            level ->
                                named.computeIfAbsent(
                                    level,
                                    unused ->
                                        new Level.OfSql(
                                            levelNames.numbered(words(level.value())),
                                            sql(star, level.value()))))
                        .toList())
            .toList();
    Set<String> tables =
        hierarchies.stream()
            .flatMap(List::stream)
            .flatMap(level -> level.value().columns().stream())
            .map(Expr.Column::relation)
            .collect(Collectors.toSet());
    String name =
        levels.size() == 1 && levels.get(0).size() == 1
            ? levels.get(0).get(0).name()
            : star.links().stream()
                .map(Link::name)
                .filter(tables::contains)
                .findFirst()
                .orElse(levels.get(0).get(0).name());
    return new Dimension(dimensionNames.numbered(name), levels);
  }

  /** Returns a time dimension, where {@code rivals} holds the cube's other clocks. */
  Dimension time(Candidate clock, List<Grain> grains, Collection<Candidate> rivals) {
    Expr.Column first = clock.value().columns().get(0);
    boolean shared =
        rivals.stream()
            .map(other -> other.value().columns().get(0))
            .anyMatch(other -> !other.equals(first) && other.name().equals(first.name()));
    boolean zoned =
        clock.zone() != null
            && rivals.stream()
                .anyMatch(other -> !other.equals(clock) && other.value().equals(clock.value()));
    String wanted =
        plain(
            (shared ? first.relation() + " " : "")
                + first.name()
                + (zoned ? " " + requireNonNull(clock.zone()).replaceFirst(".*/", "") : ""));
    for (int number = 1; ; number++) {
      String name = number == 1 ? wanted : wanted + number;
      if (grains.stream()
              .map(grain -> name + "_" + grain)
              .allMatch(level -> levelNames.unique(level).equals(level))
          && dimensionNames.unique(name).equals(name)) {
        return Dimension.ofTime(name, time(star, clock.value()), grains, clock.zone());
      }
    }
  }

  /**
   * Returns a name of letters, digits and underscores, with room for a grain and a number after it.
   */
  private static String plain(String words) {
    String name = new Names(List.of()).plain(words);
    while (name.getBytes(UTF_8).length > Names.MOST_BYTES - "99_quarter".length()) {
      name = name.substring(0, name.offsetByCodePoints(name.length(), -1));
    }
    return name;
  }

  private String words(Expr value) {
    if (value instanceof Expr.Column column) {
      return plain(column.relation() + " " + column.name());
    }
    return plain(
        value.columns().stream()
                .map(Expr.Column::name)
                .distinct()
                .limit(MOST_COLUMNS_NAMED)
                .collect(Collectors.joining(" "))
            + " "
            + kind(value));
  }

  /** Returns a word for what an expression makes of its columns. */
  private String kind(Expr value) {
    if (star.typing().typeOf(value).is(TypeFamily.BOOLEAN)) {
      return "filter";
    }
    if (value instanceof Expr.Extract extract) {
      return extract.field() + " number";
    }
    boolean path =
        Stream.of(
                    Operator.JSON_FIELD,
                    Operator.JSON_FIELD_TEXT,
                    Operator.JSON_PATH,
                    Operator.JSON_PATH_TEXT)
                .anyMatch(value::is)
            || (value instanceof Expr.Call call && call.name().contains("json"));
    if (path && value.args().size() > 1 && value.arg(value.args().size() - 1).text().isPresent()) {
      return value.arg(value.args().size() - 1).text().orElseThrow();
    }
    Optional<String> inner =
        value.args().stream()
            .filter(arg -> StarBlock.readsStar(arg) && !(arg instanceof Expr.Column))
            .findFirst()
            .map(this::kind);
    if (value instanceof Expr.Call call) {
      return inner.filter(word -> !word.equals("group")).orElse(call.name());
    }
    return value instanceof Expr.Case ? "group" : inner.orElse("group");
  }
}
