package dev.viewsmith.advisor.cost;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * How long one SELECT takes, in microseconds: on the facts, and on a view of any size.
 *
 * @param fixed what it takes on a view of no rows: starting, joins to other tables, and the ends of
 *     a range
 * @param perRead for each row that it reads of a view, apart from that row's bytes
 * @param share the part of a view's rows that pass its filters
 * @param perRow for each row that passes
 * @param groups the most groups that those make
 * @param seeks its filters that a view's layout could serve
 */
public record Timing(
    double onFacts,
    double fixed,
    double perRead,
    double share,
    double perRow,
    double groups,
    double perGroup,
    List<Seek> seeks) {
  /**
   * A filter on one level.
   *
   * @param points how many single values it asks for, or 0 for a range
   */
  public record Seek(int level, int points, double share) {}

  /** Returns the timing of a SELECT that no view can serve. */
  static Timing ofFacts(double onFacts) {
    return new Timing(onFacts, onFacts, 0, 0, 0, 0, 0, List.of());
  }

  /**
   * Returns its time on a view, of which reading the rows that it must costs so much beside {@link
   * #perRead}.
   */
  double onView(long rows, double read, double reading, double awaited) {
    double passing = share * (double) rows;
    return fixed
        + awaited * (read * perRead + reading + passing * perRow)
        + Math.min(groups, passing) * perGroup;
  }

  /**
   * Returns it with its time on the facts, and all its times on views, multiplied. Eight digits are
   * kept.
   */
  public Timing scaled(double facts, double views) {
    return new Timing(
        rounded(onFacts * facts),
        rounded(fixed * views),
        rounded(perRead * views),
        rounded(share),
        rounded(perRow * views),
        rounded(groups),
        rounded(perGroup * views),
        seeks.stream()
            .map(seek -> new Seek(seek.level, seek.points, rounded(seek.share)))
            .toList());
  }

  static double rounded(double value) {
    return new BigDecimal(value).round(new MathContext(8)).doubleValue();
  }

  /** Returns what it shares with the timings that it can be averaged with. */
  List<Integer> kind() {
    return seeks.stream().map(seek -> 2 * seek.level + Integer.signum(seek.points)).toList();
  }

  /** Returns the mean with another of its kind, which has some part of the weight. */
  Timing mixed(Timing other, double part) {
    DoubleBinaryOperator mean = (own, theirs) -> own + part * (theirs - own);
    return new Timing(
        mean.applyAsDouble(onFacts, other.onFacts),
        mean.applyAsDouble(fixed, other.fixed),
        mean.applyAsDouble(perRead, other.perRead),
        mean.applyAsDouble(share, other.share),
        mean.applyAsDouble(perRow, other.perRow),
        mean.applyAsDouble(groups, other.groups),
        mean.applyAsDouble(perGroup, other.perGroup),
        IntStream.range(0, seeks.size())
            .mapToObj(
                i ->
                    new Seek(
                        seeks.get(i).level,
                        Math.max(seeks.get(i).points, other.seeks.get(i).points),
                        mean.applyAsDouble(seeks.get(i).share, other.seeks.get(i).share)))
            .toList());
  }
}
