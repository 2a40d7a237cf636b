package dev.viewsmith.sources.draw;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One SELECT of the log, and the choice of the levels that serve it. */
final class Question {
  /**
   * A level in place of its columns is kept if they would make the view this many times as large.
   */
  private static final double GAIN = 2;

  /** What a filter adds to a view: each group splits in two at most, and most do not split. */
  private static final double FILTER_ROWS = 1.3;

  /** A column inside an aggregate is a spare level if it is a category, and not an amount. */
  private static final int MOST_TESTED_VALUES = 100;

  /**
   * The levels for a SELECT.
   *
   * @param levels the ones to plan with
   * @param spare those that would also serve it with other constants, where they differ
   * @param rows the estimated rows of its least view
   */
  record Choice(
      List<Candidate> levels,
      List<Candidate> spare,
      List<Expr.Aggregate> aggregates,
      double rows) {}

  final StarBlock block;
  final double weight;
  private final Star star;
  private final Trial trial;
  private final List<Candidate> expressions;
  private final List<Candidate> filters;
  private final Set<Candidate> general;
  private final List<Candidate> tested;

  /** Every column, and the periods from days up. They stand in where a general level fails. */
  private final List<Candidate> lastResort;

  private Question(
      Star star, StarBlock block, double weight, Candidates candidates, Set<Expr> steady) {
    this.star = star;
    this.block = block;
    this.weight = weight;
    expressions = candidates.expressions();
    filters =
        candidates.filters(steady).stream()
            .filter(filter -> !expressions.contains(filter))
            .toList();
    tested = candidates.tested();
    List<Candidate> columns = candidates.columns();
    List<Candidate> periods = candidates.periods();
    trial =
        new Trial(
            star, Stream.of(columns, periods, expressions, filters).flatMap(List::stream).toList());
    // Finer times are offered only where coarser ones fail, so that a range takes its ends from the
    // facts.
    List<List<Candidate>> offers = new ArrayList<>();
    for (Grain finest : List.of(Grain.DAY, Grain.HOUR, Grain.MINUTE)) {
      offers.add(
          Stream.concat(
                  columns.stream().filter(column -> !candidates.isLastResort(column)),
                  periods.stream()
                      .filter(period -> requireNonNull(period.grain()).compareTo(finest) >= 0))
              .toList());
    }
    lastResort = Stream.concat(columns.stream(), offers.get(0).stream()).toList();
    general =
        new LinkedHashSet<>(
            firstServing(offers, List.of())
                // An expression of a moment can be a level, where the moment itself would keep
                // every fact apart.
                .or(
                    () ->
                        columns.stream().anyMatch(candidates::isMoment)
                            ? firstServing(offers.subList(0, 1), expressions)
                            : Optional.empty())
                .or(() -> firstServing(List.of(lastResort), List.of()))
                .orElse(lastResort));
  }

  /** Returns what it needs of the first offer that serves it with the help of some other levels. */
  private Optional<List<Candidate>> firstServing(
      List<List<Candidate>> offers, List<Candidate> help) {
    return offers.stream()
        .flatMap(
            offer ->
                trial.serve(block, level -> offer.contains(level) || help.contains(level)).stream())
        .findFirst()
        .map(served -> served.levels().stream().filter(level -> !help.contains(level)).toList());
  }

  /**
   * Returns nothing for a SELECT whose values a cube cannot hold, such as a column of doubtful
   * type.
   */
  static Optional<Question> of(Star star, Repeats.Example<StarBlock> example, String zone) {
    try {
      return Optional.of(
          new Question(
              star,
              example.value(),
              example.weight(),
              new Candidates(star, example.value(), zone),
              example.steady()));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** Returns the candidates whose values a sample must show. */
  List<Candidate> sampled() {
    boolean served =
        serve(Stream.concat(expressions.stream(), filters.stream()).toList(), Set.of()).isPresent()
            || serve(List.of(), Set.of()).isPresent();
    return served
        ? Stream.of(general, expressions, tested).flatMap(Collection::stream).toList()
        : List.of();
  }

  private Optional<Trial.Served> serve(Collection<Candidate> special, Set<Candidate> barred) {
    Collection<Candidate> usual = Collections.disjoint(general, barred) ? general : lastResort;
    return trial.serve(
        block,
        candidate ->
            (usual.contains(candidate) || special.contains(candidate))
                && !barred.contains(candidate));
  }

  /**
   * Starts from the smallest view, in which every expression and every steady filter is a level,
   * and goes back to their columns for as long as that costs little. Columns serve other constants
   * too.
   *
   * @param affordable the rows of a view that is small enough, whatever a smaller one would save
   * @param barred what the engine cannot compute for all facts
   */
  Optional<Choice> choose(FactSample sample, double affordable, Set<Candidate> barred) {
    List<Candidate> special =
        new ArrayList<>(Stream.concat(expressions.stream(), filters.stream()).toList());
    Optional<Trial.Served> plain = serve(List.of(), barred);
    Optional<Trial.Served> first = serve(special, barred).or(() -> plain);
    if (first.isEmpty()) {
      return Optional.empty();
    }
    Trial.Served best = first.get();
    double limit = Math.max(affordable, GAIN * rows(best, sample));
    for (Candidate dropped = null; ; special.remove(dropped)) {
      Trial.Served next = null;
      for (Candidate candidate : best.levels().stream().filter(special::contains).toList()) {
        Trial.Served other =
            serve(special.stream().filter(each -> !each.equals(candidate)).toList(), barred)
                .orElse(null);
        if (other != null
            && rows(other, sample) <= limit
            && !isWorthItsName(candidate, sample)
            && (next == null || rows(other, sample) < rows(next, sample))) {
          next = other;
          dropped = candidate;
        }
      }
      if (next == null) {
        return Optional.of(
            new Choice(
                joined(best.levels()),
                spare(plain, sample),
                best.aggregates(),
                rows(best, sample)));
      }
      best = next;
    }
  }

  private List<Candidate> spare(Optional<Trial.Served> plain, FactSample sample) {
    return Stream.concat(
            plain.filter(served -> rows(served, sample) < (double) sample.factRows / 4).stream()
                .flatMap(served -> served.levels().stream()),
            tested.stream().filter(column -> sample.groups(List.of(column)) <= MOST_TESTED_VALUES))
        .distinct()
        .toList();
  }

  /**
   * An expression that has far fewer values than its columns stays a level, unless a grain of time
   * serves it, or it holds a filter's constants.
   */
  private boolean isWorthItsName(Candidate special, FactSample sample) {
    List<Candidate> leaves =
        general.stream().filter(candidate -> candidate.overlaps(special.value())).toList();
    if (leaves.stream().anyMatch(leaf -> star.typing().typeOf(leaf.value()).is(TypeFamily.OTHER))) {
      return !leaves.contains(special)
          && special.value().args().stream()
              .anyMatch(arg -> star.typing().typeOf(arg).is(TypeFamily.OTHER))
          && !(special.value() instanceof Expr.Operation test
              && test.operator().group() == Operator.Group.COMPARISON);
    }
    return filters.contains(special)
        ? special.value().columns().size() > 1
            && !special.value().contains(Expr.Literal.class)
            && sample.groups(leaves) >= 4 * GAIN
        : leaves.stream().allMatch(Candidate::isColumn)
            && sample.groups(leaves) >= GAIN * sample.groups(List.of(special));
  }

  private double rows(Trial.Served served, FactSample sample) {
    List<Candidate> values =
        served.levels().stream().filter(level -> !filters.contains(level)).toList();
    return sample.groups(values) * (values.size() < served.levels().size() ? FILTER_ROWS : 1);
  }

  /** The filters that hold constants belong to this SELECT alone, and are one level. */
  private List<Candidate> joined(List<Candidate> levels) {
    List<Candidate> own =
        levels.stream()
            .filter(level -> filters.contains(level) && level.value().contains(Expr.Literal.class))
            .toList();
    return own.size() < 2
        ? levels
        : Stream.concat(
                levels.stream().filter(level -> !own.contains(level)),
                Stream.of(
                    Candidate.of(
                        Exprs.op(Operator.AND, own.stream().map(Candidate::value).toList()))))
            .toList();
  }
}
