package dev.viewsmith.advisor;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeWriter;
import dev.viewsmith.sql.Aggregates;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Names;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.query.Matching;
import dev.viewsmith.sql.query.Select;
import dev.viewsmith.sql.query.SelectReader;
import dev.viewsmith.sql.query.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a workload asks of a cube: the levels and aggregates that each statement needs.
 *
 * @param star the cube, with a level that marks matched rows for each lossy join that a query makes
 *     inner
 * @param lossy the joins in which some fact rows find no match
 */
record Demand(Star star, Set<String> lossy, List<Need> needs, List<String> hints) {
  /** Every stored aggregate widens the views that hold it, so only the most used are stored. */
  private static final int MOST_AGGREGATES = 64;

  private static final int MOST_HINTS = 5;

  /** A missing column is worth a hint when it has this share of the calls, and more than one. */
  private static final double HINT_SHARE = 0.005;

  /** One shape of statement. It has a view or the reason for none. */
  record Need(
      String sql,
      double weight,
      @Nullable Select query,
      @Nullable View view,
      List<Expr> aggregates,
      @Nullable Declined declined) {}

  static Demand none(Star star, Set<String> lossy) {
    return new Demand(star, lossy, List.of(), List.of());
  }

  /** Matches logged statements to a star. Without {@code flags}, the cube may not gain levels. */
  static Demand of(
      Star star,
      Set<String> lossy,
      List<LoggedQueries.Entry> entries,
      boolean flags,
      Progress progress) {
    Task task =
        Task.start(progress, "Parsing " + Words.count(entries.size(), "statement"), entries.size());
    List<Need> parsed =
        Parallel.map(
            entries.size(),
            i -> {
              task.advance(1);
              return parse(star, entries.get(i));
            });
    List<Star.Link> lossyLinks =
        star.links().stream()
            .filter(
                link ->
                    flags && lossy.contains(link.name()) && !star.levels().contains(link.matched()))
            .toList();
    Star flagged = withFlags(star, lossyLinks);
    List<Need> trial = match(flagged, lossy, parsed, part -> true);
    View used =
        trial.stream().map(Need::view).filter(Objects::nonNull).reduce(View.TOTAL, View::union);
    Star needed =
        withFlags(
            star,
            lossyLinks.stream()
                .filter(link -> used.has(flagged.levels().indexOf(link.matched())))
                .toList());
    Set<Expr> kept =
        new HashSet<>(
            heaviest(trial, Need::aggregates).keySet().stream().limit(MOST_AGGREGATES).toList());
    kept.addAll(Aggregates.stored(star));
    List<Need> needs = match(needed, lossy, parsed, kept::contains);
    return new Demand(needed, lossy, needs, hints(star, needs));
  }

  private static Need parse(Star star, LoggedQueries.Entry entry) {
    Declined declined = entry.reason() == null ? null : new Declined(entry.reason());
    try {
      return new Need(
          entry.sql(),
          entry.weight(),
          declined == null ? SelectReader.read(star, entry.sql()) : null,
          null,
          List.of(),
          declined);
    } catch (Declined e) {
      declined = e;
    } catch (StackOverflowError e) {
      declined = new Declined("it is nested too deeply");
    }
    return new Need(entry.sql(), entry.weight(), null, null, List.of(), declined);
  }

  private static List<Need> match(
      Star star, Set<String> lossy, List<Need> parsed, Predicate<Expr> canStore) {
    return Parallel.map(
        parsed.size(),
        i -> {
          Need need = parsed.get(i);
          Select query = need.query();
          if (query == null) {
            return need;
          }
          try {
            Matching matching = new Matching(star, lossy, Dialect.of(star.cube()), canStore, query);
            return new Need(
                need.sql(), need.weight(), query, matching.view(), matching.stored(), null);
          } catch (Declined e) {
            return new Need(need.sql(), need.weight(), null, null, List.of(), e);
          }
        });
  }

  private static Star withFlags(Star star, List<Star.Link> links) {
    Levels levels = star.cube().levels();
    Names names =
        new Names(
            Stream.concat(
                    levels.names(levels.finest()).stream(),
                    levels.dimensions().stream().map(Dimension::name))
                .toList());
    Stream<Dimension> flags =
        links.stream()
            .map(
                link ->
                    new Level.OfSql(
                        names.unique(link.name() + "_matched"), link.matched().sql(Dialect.DUCKDB)))
            .map(level -> new Dimension(level.name(), List.of(List.of(level))));
    return links.isEmpty()
        ? star
        : new Star(
            star.cube()
                .withLevels(
                    new Levels(Stream.concat(levels.dimensions().stream(), flags).toList())),
            star.tables());
  }

  /**
   * Returns the calls of the statements that have each of some expressions, from the most to the
   * fewest.
   */
  private static Map<Expr, Double> heaviest(
      List<Need> needs, Function<Need, List<Expr>> expressions) {
    Map<Expr, Double> weights = new LinkedHashMap<>();
    needs.forEach(
        need ->
            expressions
                .apply(need)
                .forEach(expr -> weights.merge(expr, need.weight(), Double::sum)));
    return weights.entrySet().stream()
        .sorted(Map.Entry.<Expr, Double>comparingByValue().reversed())
        .collect(
            Collectors.toMap(
                Map.Entry::getKey, Map.Entry::getValue, (a, b) -> a, LinkedHashMap::new));
  }

  private static List<String> hints(Star star, List<Need> needs) {
    double least = Math.max(2, HINT_SHARE * needs.stream().mapToDouble(Need::weight).sum());
    return heaviest(
            needs,
            need ->
                need.declined() == null
                    ? List.of()
                    : need.declined().missingColumn().stream().toList())
        .entrySet()
        .stream()
        .filter(column -> column.getValue() >= least)
        .limit(MOST_HINTS)
        .map(
            entry -> {
              Expr column = entry.getKey();
              String reference =
                  CubeWriter.scalar(
                      (column.qualifier().equals(star.fact().name())
                              ? ""
                              : column.qualifier() + ".")
                          + column.name());
              return Words.count(entry.getValue().longValue(), "call")
                  + " use the column "
                  + column
                  + ", which the cube lacks. To serve them, add this line under dimensions: "
                  + CubeWriter.scalar(column.name())
                  + ": "
                  + (Types.family(star, column).isTime()
                      ? "{time: " + reference + ", grains: [day, month, year]}"
                      : "[" + reference + "]");
            })
        .toList();
  }

  /**
   * Returns the weighted queries: the statements that a view could serve, or else every view once.
   */
  Workload workload() {
    if (needs.isEmpty()) {
      return Workload.uniform(Lattice.list(star.cube().levels()));
    }
    return new Workload(
        needs.stream()
            .flatMap(
                need ->
                    Stream.ofNullable(need.view())
                        .map(view -> new Workload.Query(view, need.weight())))
            .toList());
  }

  /** Returns each aggregate that some view stores, with the smallest views that must. */
  Storage storage() {
    Map<Expr, List<View>> wanted = new LinkedHashMap<>();
    Aggregates.stored(star)
        .forEach(aggregate -> wanted.put(aggregate, new ArrayList<>(List.of(View.TOTAL))));
    for (Need need : needs) {
      View view = need.view();
      for (Expr aggregate : need.aggregates()) {
        List<View> views = wanted.computeIfAbsent(aggregate, unused -> new ArrayList<>());
        if (view != null && views.stream().noneMatch(view::answers)) {
          views.removeIf(other -> other.answers(view));
          views.add(view);
        }
      }
    }
    return Storage.named(star, wanted);
  }
}
