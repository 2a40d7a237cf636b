package dev.viewsmith.advisor.workload;

import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.Measures;
import dev.viewsmith.sql.rewrite.Need;
import dev.viewsmith.sql.rewrite.Offer;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
 * @param existing the views that are built already
 */
public record CubeWorkload(
    Star star, Set<String> lossy, List<Statement> statements, List<ViewSet.Built> existing) {
  private CubeWorkload(Star star, Set<String> lossy, List<Statement> statements) {
    this(star, lossy, statements, List.of());
  }

  /** Every stored aggregate widens the views that hold it, so only the most used are stored. */
  private static final int MOST_AGGREGATES = 256;

  /** One shape of statement in the log, with a need for each of its reads of this cube's facts. */
  public record Statement(double weight, List<Need> needs) {}

  /**
   * Matches a log's reads of a star to it. Without the database that holds the facts, the cube may
   * not gain levels.
   */
  public static CubeWorkload of(
      Star given, Set<String> lossy, List<BoundStatement> parsed, @Nullable Database database) {
    if (parsed.isEmpty()) {
      return new CubeWorkload(given, lossy, List.of());
    }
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
    CubeWorkload trial = match(withFlags(star, lossyLinks), lossy, parsed, part -> true);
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
        trial.needs().flatMap(need -> need.options().stream()).reduce(View.TOTAL, View::union);
    Star needed =
        withFlags(
            star,
            lossyLinks.stream()
                .filter(link -> used.has(trial.star().levels().indexOf(link.matched())))
                .toList());
    CubeWorkload demand = match(needed, lossy, parsed, kept::contains);
    return new CubeWorkload(
        needed,
        lossy,
        IntStream.range(0, parsed.size())
            .mapToObj(
                i -> explained(demand.statements().get(i), trial.statements().get(i), failures))
            .toList());
  }

  /** Tries the log that it was made from on views that are built already. */
  public CubeWorkload with(List<ViewSet.Built> views, List<BoundStatement> parsed) {
    List<Statement> tried = statements;
    for (ViewSet.Built view : views) {
      Set<Expr.Aggregate> stored = Set.copyOf(aggregates(view));
      Offer offer = Offer.ofAll(star, lossy, stored, part -> false).withLevels(view.levels());
      List<Statement> before = tried;
      tried =
          Parallel.map(
              before.size(),
              i ->
                  new Statement(
                      before.get(i).weight(),
                      IntStream.range(0, before.get(i).needs().size())
                          .mapToObj(
                              at -> {
                                Need need = before.get(i).needs().get(at);
                                StarBlock block = parsed.get(i).reads().get(at).block();
                                return block == null
                                    ? need
                                    : need.triedOn(view.name(), offer, stored, block);
                              })
                          .toList()));
    }
    return new CubeWorkload(star, lossy, tried, views);
  }

  private static List<Expr.Aggregate> aggregates(ViewSet.Built view) {
    return view.stored().stream().map(ViewSet.Stored::aggregate).toList();
  }

  private static CubeWorkload match(
      Star star,
      Set<String> lossy,
      List<BoundStatement> parsed,
      Predicate<Expr.Aggregate> allowed) {
    Offer offer = Offer.ofAll(star, lossy, Set.copyOf(Measures.stored(star)), allowed);
    return new CubeWorkload(
        star,
        lossy,
        Parallel.map(
            parsed.size(),
            i ->
                new Statement(
                    parsed.get(i).entry().weight(),
                    parsed.get(i).reads().stream().map(read -> Need.of(offer, read)).toList())));
  }

  /** A SELECT that no view could serve even with every aggregate keeps that reason. */
  private static Statement explained(
      Statement statement, Statement trial, Map<Expr.Aggregate, String> failures) {
    return new Statement(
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
   * Returns the SELECTs that a view could serve, each with its statement's calls. With no log,
   * every view is one query.
   *
   * @param cube the position of this cube
   */
  public List<Query> queries(int cube) {
    if (statements.isEmpty()) {
      List<ViewSet.Built> whole =
          existing.stream()
              .filter(built -> aggregates(built).containsAll(Measures.stored(star)))
              .toList();
      return Lattice.list(star.cube().levels()).stream()
          .map(
              view ->
                  new Query(
                      cube,
                      List.of(view),
                      1,
                      null,
                      whole.stream()
                          .filter(built -> built.levels().answers(view))
                          .map(ViewSet.Built::name)
                          .toList()))
          .toList();
    }
    return statements.stream()
        .flatMap(
            statement ->
                statement.needs().stream()
                    .filter(need -> !need.options().isEmpty())
                    .map(
                        need ->
                            new Query(
                                cube, need.options(), statement.weight(), null, need.existing())))
        .toList();
  }

  /** Returns each aggregate that some view stores, with the smallest views that must. */
  public StoredAggregates storage() {
    Map<Expr.Aggregate, List<View>> wanted = new LinkedHashMap<>();
    Measures.stored(star)
        .forEach(aggregate -> wanted.put(aggregate, new ArrayList<>(List.of(View.TOTAL))));
    needs()
        .forEach(
            need -> {
              for (Expr.Aggregate aggregate : need.aggregates()) {
                List<View> views = wanted.computeIfAbsent(aggregate, unused -> new ArrayList<>());
                for (View view : need.options()) {
                  if (views.stream().noneMatch(view::answers)) {
                    views.removeIf(other -> other.answers(view));
                    views.add(view);
                  }
                }
              }
            });
    Map<Expr.Aggregate, String> built = new HashMap<>();
    for (ViewSet.Built view : existing) {
      for (ViewSet.Stored column : view.stored()) {
        built.put(column.aggregate(), column.name());
        wanted.putIfAbsent(column.aggregate(), List.of());
      }
    }
    return StoredAggregates.named(star, wanted, built);
  }
}
