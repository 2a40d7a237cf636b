package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.Lattices;
import dev.viewsmith.advisor.planning.PlannedView;
import dev.viewsmith.advisor.planning.SearchSpace;
import dev.viewsmith.advisor.workload.MatchedStatement;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What becomes of each read of the facts in a workload. */
final class Reads {
  private static final double NEARLY_ALL = 0.9;

  private Reads() {}

  /** Returns the reads of a statement of which only its levels, its view or its reason is known. */
  static List<Plan.Read> single(
      @Nullable List<String> levels, @Nullable String view, @Nullable String reason) {
    return List.of(
        new Plan.Read(
            levels,
            view,
            reason == null
                ? null
                : new Reason(levels == null ? "other" : Cause.NO_VIEW.toString(), reason, "", 0, 0),
            null,
            List.of(),
            List.of()));
  }

  /** Describes what a statement needs, before any view is chosen. */
  static Plan.Statement describe(MatchedStatement statement, Lattices lattices) {
    String sql = statement.entry().sql();
    return statement(
        sql,
        statement.entry().weight(),
        statement.reads().stream()
            .map(
                read -> {
                  String cube = read.cube() < 0 ? null : lattices.names().get(read.cube());
                  List<List<String>> options =
                      read.need().options().stream()
                          .map(option -> lattices.levels(read.cube()).names(option))
                          .toList();
                  return options.isEmpty()
                      ? new Plan.Read(
                          null,
                          null,
                          Reason.of(requireNonNull(read.need().decline()), sql),
                          cube,
                          List.of(),
                          List.of())
                      : new Plan.Read(
                          options.get(0),
                          null,
                          null,
                          cube,
                          options.subList(1, options.size()),
                          read.need().existing());
                })
            .toList());
  }

  /**
   * Describes a statement by its first read that a view serves, or else by the first that one
   * could.
   */
  static Plan.Statement statement(String sql, double weight, List<Plan.Read> reads) {
    Optional<Plan.Read> first =
        reads.stream()
            .min(
                Comparator.comparing((Plan.Read read) -> read.view() == null)
                    .thenComparing(read -> read.levels() == null));
    return new Plan.Statement(
        sql,
        weight,
        first.map(Plan.Read::levels).orElse(null),
        first.map(Plan.Read::view).orElse(null),
        first.isEmpty()
            ? "it reads no table"
            : first.map(Plan.Read::reason).map(Reason::text).orElse(null),
        reads,
        null);
  }

  /** Gives each read that some view could serve the cheapest that does. */
  static List<Plan.Statement> served(List<Plan.Statement> statements, Design design) {
    Lattices lattices = design.space().lattices();
    Optional<PlanTimes> times = PlanTimes.of(design);
    return IntStream.range(0, statements.size())
        .mapToObj(
            i -> {
              Plan.Statement given = statements.get(i);
              Optional<TimedLog.Statement> timed =
                  times.map(each -> each.model().log().statements().get(i));
              Plan.Statement served =
                  statement(
                      given.sql(),
                      given.weight(),
                      IntStream.range(0, given.reads().size())
                          .mapToObj(
                              at -> {
                                Plan.Read read = given.reads().get(at);
                                return read.levels() == null
                                    ? read
                                    : served(
                                        timed
                                            .map(each -> each.reads().get(at).query(1))
                                            .orElseGet(() -> query(read, lattices)),
                                        design,
                                        lattices);
                              })
                          .toList());
              return new Plan.Statement(
                  served.sql(),
                  served.weight(),
                  served.levels(),
                  served.view(),
                  served.reason(),
                  served.reads(),
                  timed.map(each -> times.orElseThrow().seconds(each)).orElse(null));
            })
        .toList();
  }

  private static Plan.Read served(Query query, Design design, Lattices lattices) {
    Levels levels = lattices.levels(query.cube());
    Optional<PlannedView> view = design.viewFor(query);
    View needed =
        view.flatMap(found -> query.optionIn(found.cuboid())).orElse(query.options().get(0));
    return new Plan.Read(
        levels.names(needed),
        view.map(PlannedView::name).orElse(null),
        view.isPresent()
            ? null
            : whyNoView(query, design, lattices.label(new Cuboid(query.cube(), needed))),
        lattices.names().get(query.cube()),
        query.options().stream()
            .filter(option -> !option.equals(needed))
            .map(levels::names)
            .toList(),
        query.existing());
  }

  private static Reason whyNoView(Query query, Design design, String label) {
    SearchSpace space = design.space();
    if (query.timing() != null
        && query.cuboids().stream()
            .allMatch(
                option ->
                    space.isSized(option)
                        && requireNonNull(space.time())
                                .leastOnView(query, option, space.size(option).rows())
                            >= query.timing().onFacts())) {
      return Reason.of(
          new Decline(
              Cause.NO_GAIN,
              "the facts answer it as quickly as a view of (" + label + ") would",
              null),
          "");
    }
    double most = NEARLY_ALL * (double) space.cubes().get(query.cube()).factRows();
    return query.cuboids().stream()
            .allMatch(option -> space.isSized(option) && (double) space.size(option).rows() > most)
        ? Reason.of(
            new Decline(
                Cause.NO_GAIN,
                "a view of (" + label + ") would have nearly as many rows as the facts",
                null),
            "")
        : noView(
            "no view of the plan has ("
                + label
                + ")"
                + (design.views().stream()
                        .anyMatch(
                            view ->
                                view.cuboid().exists()
                                    && query.optionIn(view.cuboid().anew()).isPresent())
                    ? " with the columns that it needs"
                    : ""));
  }

  /** Returns a read that has levels as a query. A plan of one cube need not name it. */
  static Query query(Plan.Read read, Lattices lattices) {
    int cube = read.cube() == null ? 0 : lattices.position(read.cube());
    return new Query(
        cube,
        Stream.concat(Stream.of(requireNonNull(read.levels())), read.alternatives().stream())
            .map(lattices.levels(cube)::view)
            .toList(),
        1,
        null,
        read.existing());
  }

  static Reason noView(String text) {
    return Reason.of(new Decline(Cause.NO_VIEW, text, null), "");
  }
}
