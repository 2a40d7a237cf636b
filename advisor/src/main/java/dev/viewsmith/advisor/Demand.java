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
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.rewrite.Measures;
import dev.viewsmith.sql.rewrite.Need;
import dev.viewsmith.sql.rewrite.Offer;
import dev.viewsmith.sql.rewrite.Reading;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a workload asks of a cube: the levels and aggregates that each of its SELECTs needs.
 *
 * @param star the cube, with a level that marks matched rows for each lossy join that a query makes
 *     inner
 * @param lossy the joins in which some fact rows find no match
 */
record Demand(Star star, Set<String> lossy, List<Statement> statements) {
  /** Every stored aggregate widens the views that hold it, so only the most used are stored. */
  private static final int MOST_AGGREGATES = 64;

  /**
   * One shape of statement, with a need for each read of the facts. It has none if it reads no
   * table.
   */
  record Statement(String sql, double weight, List<Need> needs) {}

  private record Parsed(LoggedQueries.Entry entry, List<Reading.Read> reads) {}

  static Demand none(Star star, Set<String> lossy) {
    return new Demand(star, lossy, List.of());
  }

  /**
   * Matches logged statements to a star. Without the database that holds the facts, the cube may
   * not gain levels.
   */
  static Demand of(
      Star given,
      Set<String> lossy,
      List<LoggedQueries.Entry> entries,
      @Nullable Database database,
      Progress progress) {
    Task task =
        Task.start(progress, "Parsing " + Words.count(entries.size(), "statement"), entries.size());
    List<Parsed> parsed =
        Parallel.map(
            entries.size(),
            i -> {
              task.advance(1);
              return parse(given, entries.get(i));
            });
    Star star =
        database == null
            ? given
            : new Probe(database)
                .withTypes(
                    given,
                    parsed.stream()
                        .flatMap(each -> each.reads().stream())
                        .flatMap(read -> Stream.ofNullable(read.block()))
                        .flatMap(block -> block.aggregatedValues().stream())
                        .toList());
    List<Link> lossyLinks =
        star.links().stream()
            .filter(
                link ->
                    database != null
                        && lossy.contains(link.name())
                        && !star.levels().contains(link.matched()))
            .toList();
    Demand trial = match(withFlags(star, lossyLinks), lossy, parsed, part -> true);
    List<Expr.Aggregate> certain = Measures.stored(star);
    List<Expr.Aggregate> wanted =
        trial.heaviest(Need::aggregates).keySet().stream()
            .filter(part -> !certain.contains(part))
            .limit(MOST_AGGREGATES)
            .toList();
    Map<Expr.Aggregate, String> failures =
        database == null ? Map.of() : new Probe(database).failures(star, wanted);
    Set<Expr.Aggregate> kept =
        wanted.stream().filter(part -> !failures.containsKey(part)).collect(Collectors.toSet());
    View used =
        trial.needs().map(Need::view).filter(Objects::nonNull).reduce(View.TOTAL, View::union);
    Star needed =
        withFlags(
            star,
            lossyLinks.stream()
                .filter(link -> used.has(trial.star().levels().indexOf(link.matched())))
                .toList());
    Demand demand = match(needed, lossy, parsed, kept::contains);
    return new Demand(
        needed,
        lossy,
        IntStream.range(0, parsed.size())
            .mapToObj(
                i -> explained(demand.statements().get(i), trial.statements().get(i), failures))
            .toList());
  }

  private static Parsed parse(Star star, LoggedQueries.Entry entry) {
    if (entry.reason() != null) {
      return new Parsed(
          entry, Reading.declined(new Decline(Cause.SYNTAX, entry.reason(), null)).reads());
    }
    Reading reading = Reading.of(star, entry.sql());
    return new Parsed(
        entry,
        reading.reads().get(0).block() != null || Parser.readsTable(entry.sql(), star.dialect())
            ? reading.reads()
            : List.of());
  }

  private static Demand match(
      Star star, Set<String> lossy, List<Parsed> parsed, Predicate<Expr.Aggregate> allowed) {
    Offer offer = Offer.ofAll(star, lossy, Set.copyOf(Measures.stored(star)), allowed);
    return new Demand(
        star,
        lossy,
        Parallel.map(
            parsed.size(),
            i ->
                new Statement(
                    parsed.get(i).entry().sql(),
                    parsed.get(i).entry().weight(),
                    parsed.get(i).reads().stream().map(read -> Need.of(offer, read)).toList())));
  }

  /** A SELECT that no view could serve even with every aggregate keeps that reason. */
  private static Statement explained(
      Statement statement, Statement trial, Map<Expr.Aggregate, String> failures) {
    return new Statement(
        statement.sql(),
        statement.weight(),
        IntStream.range(0, trial.needs().size())
            .mapToObj(
                i ->
                    trial.needs().get(i).view() == null
                        ? trial.needs().get(i)
                        : explained(statement.needs().get(i), failures))
            .toList());
  }

  /** Says why an aggregate that a logged query needs is not stored after all. */
  private static Need explained(Need need, Map<Expr.Aggregate, String> failures) {
    Decline decline = need.decline();
    if (decline == null
        || decline.cause() != Cause.NOT_STORED
        || !(decline.subject() instanceof Expr.Aggregate part)) {
      return need;
    }
    return Need.none(
        failures.containsKey(part)
            ? new Decline(
                Cause.MAY_FAIL,
                "the engine cannot compute "
                    + SqlWriter.describe(part)
                    + " over all the facts: "
                    + failures.get(part),
                decline.at())
            : new Decline(
                Cause.NOT_STORED,
                "views store only the "
                    + MOST_AGGREGATES
                    + " most used aggregates besides the measures",
                decline.at()));
  }

  private static Star withFlags(Star star, List<Link> links) {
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
                        names.unique(link.name() + "_matched"),
                        new StarSql(star).write(link.matched())))
            .map(level -> new Dimension(level.name(), List.of(List.of(level))));
    return links.isEmpty()
        ? star
        : star.withLevels(new Levels(Stream.concat(levels.dimensions().stream(), flags).toList()));
  }

  private Stream<Need> needs() {
    return statements.stream().flatMap(statement -> statement.needs().stream());
  }

  /**
   * Returns the calls of the statements that have each of some expressions, from the most to the
   * fewest.
   */
  <T> Map<T, Double> heaviest(Function<Need, List<T>> expressions) {
    Map<T, Double> weights = new LinkedHashMap<>();
    statements.forEach(
        statement ->
            statement.needs().stream()
                .flatMap(need -> expressions.apply(need).stream())
                .distinct()
                .forEach(expr -> weights.merge(expr, statement.weight(), Double::sum)));
    return weights.entrySet().stream()
        .sorted(Map.Entry.<T, Double>comparingByValue().reversed())
        .collect(
            Collectors.toMap(
                Map.Entry::getKey, Map.Entry::getValue, (a, b) -> a, LinkedHashMap::new));
  }

  /**
   * Returns the weighted queries: the SELECTs that a view could serve, each with its statement's
   * calls, or else every view once.
   */
  Workload workload() {
    if (statements.isEmpty()) {
      return Workload.uniform(Lattice.list(star.cube().levels()));
    }
    return new Workload(
        statements.stream()
            .flatMap(
                statement ->
                    statement.needs().stream()
                        .flatMap(need -> Stream.ofNullable(need.view()))
                        .map(view -> new Workload.Query(view, statement.weight())))
            .toList());
  }

  /** Returns each aggregate that some view stores, with the smallest views that must. */
  Storage storage() {
    Map<Expr.Aggregate, List<View>> wanted = new LinkedHashMap<>();
    Measures.stored(star)
        .forEach(aggregate -> wanted.put(aggregate, new ArrayList<>(List.of(View.TOTAL))));
    needs()
        .forEach(
            need -> {
              View view = need.view();
              for (Expr.Aggregate aggregate : need.aggregates()) {
                List<View> views = wanted.computeIfAbsent(aggregate, unused -> new ArrayList<>());
                if (view != null && views.stream().noneMatch(view::answers)) {
                  views.removeIf(other -> other.answers(view));
                  views.add(view);
                }
              }
            });
    return Storage.named(star, wanted);
  }
}
