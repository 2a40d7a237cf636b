package dev.viewsmith.sources.draw;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.Measure;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.sources.engine.Refusals;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws the cube of one fact table from the SELECTs that aggregate it. */
final class FactCube {
  /**
   * A view this small beside the facts is not worth making smaller at the price of serving fewer
   * queries.
   */
  private static final double AFFORDABLE_SHARE = 0.01;

  private static final int AFFORDABLE_ROWS = 1000;

  /** A view of nearly as many rows as the facts saves nothing. */
  private static final double HOPELESS_SHARE = 0.9;

  /**
   * Every view stores the measures, so they are the few that much of the log asks for. Other
   * aggregates go only where they are needed.
   */
  private static final int MOST_MEASURES = 4;

  private static final double MEASURE_SHARE = 0.25;

  private record Asked(Question question, Question.Choice choice) {}

  private final Tables tables;
  private final Star star;
  private final String zone;
  private final FactSample sample;
  private final Set<Candidate> barred = new HashSet<>();
  private final Set<Candidate> computable = new HashSet<>();
  private final List<Question> questions;
  private final Progress progress;
  private List<Asked> asked = List.of();

  /** Takes a star that has every join of the log, and no level. */
  FactCube(
      Tables tables,
      Star star,
      List<Repeats.Example<StarBlock>> examples,
      String zone,
      Progress progress) {
    this.tables = tables;
    this.star = star;
    this.zone = zone;
    this.progress = progress;
    Task task =
        Task.start(progress, "Drawing the cube of " + star.fact().name(), 2L * examples.size());
    questions =
        Parallel.map(
                examples.size(),
                i -> {
                  task.advance(1);
                  return Question.of(star, examples.get(i), zone);
                })
            .stream()
            .flatMap(Optional::stream)
            .toList();
    sample =
        new FactSample(
            tables,
            star,
            Parallel.map(questions.size(), i -> questions.get(i).sampled()).stream()
                .flatMap(List::stream)
                .distinct()
                .toList());
    barred.addAll(sample.refused.keySet());
    sample.failing.forEach(this::noteFailure);
    do {
      choose();
    } while (!areComputable(levels()));
    task.advance(examples.size());
  }

  private void choose() {
    double affordable = Math.max(AFFORDABLE_ROWS, AFFORDABLE_SHARE * sample.factRows);
    asked =
        Parallel.map(
                questions.size(),
                i -> {
                  Task.checkCancelled(progress);
                  return questions
                      .get(i)
                      .choose(sample, affordable, barred)
                      .map(choice -> new Asked(questions.get(i), choice));
                })
            .stream()
            .flatMap(Optional::stream)
            .sorted(Comparator.comparingDouble(each -> -each.question().weight))
            .toList();
  }

  /** Returns whether a view could pay for any SELECT of the log. */
  boolean isAsked() {
    return asked.stream()
        .anyMatch(each -> each.choice().rows() <= Math.max(1, HOPELESS_SHARE * sample.factRows));
  }

  /** Returns the joins that the SELECTs which views could serve make. */
  Set<String> joinsMade() {
    return asked.stream()
        .flatMap(each -> each.question().block.tables().keySet().stream())
        .collect(Collectors.toSet());
  }

  /**
   * Returns the levels from the most used. Each join may yet need one, to mark the facts that it
   * matches.
   */
  private List<Candidate> levels() {
    Set<Candidate> kept = new HashSet<>();
    Map<Candidate, Double> weights = new LinkedHashMap<>();
    for (boolean spare : List.of(false, true)) {
      for (Asked each : asked) {
        List<Candidate> levels = spare ? each.choice().spare() : each.choice().levels();
        if (kept.size() + levels.stream().filter(level -> !kept.contains(level)).count()
            <= Levels.MOST_LEVELS - star.links().size()) {
          kept.addAll(levels);
          levels.forEach(
              level -> weights.merge(level, spare ? 0 : each.question().weight, Double::sum));
        }
      }
    }
    return heaviest(weights);
  }

  private static <T> List<T> heaviest(Map<T, Double> weights) {
    return weights.entrySet().stream()
        .sorted(Map.Entry.<T, Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Tries the expressions on all the facts, also those that the log's filters leave out, and bars
   * what fails.
   */
  private boolean areComputable(List<Candidate> levels) {
    List<Candidate> untried =
        levels.stream()
            .filter(level -> !(level.value() instanceof Expr.Column) && !computable.contains(level))
            .toList();
    Map<Candidate, String> refused =
        refusals(
            untried,
            level ->
                Exprs.aggregate(
                    "count", Trial.expression(star, level, tables.database().dialect())));
    untried.stream().filter(level -> !refused.containsKey(level)).forEach(computable::add);
    refused.forEach(
        (level, why) -> {
          barred.add(level);
          (level.value().is(Operator.AND) ? level.value().args() : List.<Expr>of())
              .forEach(part -> barred.add(Candidate.of(part)));
          noteFailure(level, why);
        });
    return refused.isEmpty();
  }

  private void noteFailure(Candidate level, String why) {
    progress.note(
        "Left out "
            + (level.grain() == null ? "" : "the " + level.grain() + " of ")
            + SqlWriter.describe(level.value())
            + ", which fails on some rows of "
            + star.fact().name()
            + ": "
            + why);
  }

  private <T> Map<T, String> refusals(List<T> items, Function<T, Expr> aggregate) {
    StarSql sql = new StarSql(star.in(tables.database().dialect()));
    return Refusals.among(
        items,
        some ->
            tables
                .database()
                .query(sql.select(some.stream().map(aggregate).toList(), Optional.empty())));
  }

  Levels dimensions() {
    List<Candidate> levels = levels();
    List<Candidate> values = levels.stream().filter(level -> level.grain() == null).toList();
    LevelText text = new LevelText(star, values);
    Map<Candidate, List<Grain>> clocks = new LinkedHashMap<>();
    // The first zone of an instant serves the queries that name none.
    levels.stream()
        .filter(level -> level.grain() != null)
        .sorted(
            Comparator.comparing(
                level ->
                    level.zone() != null && !level.zone().equals(zone)
                        ? 2
                        : Objects.equals(level.zone(), Candidates.usual(zone)) ? 0 : 1))
        .forEach(
            level ->
                clocks
                    .computeIfAbsent(level.clock(), unused -> new ArrayList<>())
                    .add(requireNonNull(level.grain())));
    return new Levels(
        Stream.concat(
                clocks.entrySet().stream()
                    .map(clock -> text.time(clock.getKey(), clock.getValue(), clocks.keySet())),
                Hierarchies.dimensions(star, tables.database(), sample, values).stream()
                    .map(text::dimension))
            .toList());
  }

  List<Measure> measures() {
    Map<Expr.Aggregate, Double> weights = new LinkedHashMap<>();
    asked.forEach(
        each ->
            each.choice().aggregates().stream()
                .filter(
                    part ->
                        part.name().equals("sum")
                            && !part.contains(Expr.Case.class)
                            && star.typing().typeOf(part).isKnown())
                .forEach(part -> weights.merge(part, each.question().weight, Double::sum)));
    double calls = asked.stream().mapToDouble(each -> each.question().weight).sum();
    List<Expr.Aggregate> all = heaviest(weights);
    List<Expr.Aggregate> wanted =
        all.stream()
            .filter(
                part ->
                    part.equals(all.get(0))
                        || weights.getOrDefault(part, 0.0) >= MEASURE_SHARE * calls)
            .limit(MOST_MEASURES)
            .toList();
    Set<Expr.Aggregate> failing =
        refusals(
                wanted.stream().filter(part -> !(part.arg(0) instanceof Expr.Column)).toList(),
                part -> part)
            .keySet();
    Names names = new Names(List.of("count"));
    return wanted.stream()
        .filter(part -> !failing.contains(part))
        .map(
            part ->
                new Measure(
                    names.numbered(
                        new Names(List.of())
                            .plain(
                                "sum "
                                    + part.columns().stream()
                                        .map(Expr.Column::name)
                                        .limit(2)
                                        .collect(Collectors.joining(" ")))),
                    LevelText.sql(star, part)))
        .toList();
  }
}
