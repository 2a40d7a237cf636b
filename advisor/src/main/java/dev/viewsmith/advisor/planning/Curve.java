package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.lattice.api.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What other budgets would buy. */
public final class Curve {
  /** The budgets tried, as shares of the fact tables. */
  private static final double[] SHARES = {
    0.00001, 0.0001, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 2, 4
  };

  /**
   * The space and cost of a plan at some budget.
   *
   * @param knee whether this is where more space stops buying much
   */
  public record Point(long budget, long space, double cost, double candidateBound, boolean knee) {}

  private Curve() {}

  static List<Point> outlooks(SearchSpace space, Goal goal, Progress progress) {
    double whole =
        IntStream.range(0, space.cubes().size())
            .mapToDouble(
                cube ->
                    (double)
                        goal.space(
                            new Cuboid(cube, space.cubes().get(cube).levels().finest()),
                            space.cubes().get(cube).factRows()))
            .sum();
    long least =
        goal.pinned().stream().mapToLong(view -> goal.space(view, space.size(view).rows())).sum();
    List<Long> budgets =
        Arrays.stream(SHARES)
            .mapToObj(share -> (long) (share * whole))
            .filter(budget -> budget >= Math.max(1, least))
            .distinct()
            .toList();
    return Bounds.outlooks(goal, space.rows(), budgets, progress).stream()
        .map(point -> new Point(point.budget(), point.space(), point.cost(), point.bound(), false))
        .toList();
  }

  /** Puts the plan's own point among the others, and marks the knee. */
  static List<Point> through(Point own, List<Point> others, double costBefore) {
    List<Point> points = new ArrayList<>();
    Stream.concat(Stream.of(own), others.stream().filter(point -> point.budget() != own.budget()))
        .sorted(Comparator.comparingLong(Point::budget))
        .forEach(
            point -> {
              // A plan that fits a smaller budget fits this one too.
              Point plan =
                  points.isEmpty()
                          || point.equals(own)
                          || point.cost() < points.get(points.size() - 1).cost()
                      ? point
                      : points.get(points.size() - 1);
              points.add(
                  new Point(
                      point.budget(),
                      plan.space(),
                      plan.cost(),
                      Math.min(point.candidateBound(), plan.cost()),
                      false));
            });
    // The knee is the point farthest below the straight line from no views to the most views.
    Point last = points.get(points.size() - 1);
    double slope = (costBefore - last.cost()) / (double) Math.max(1, last.space());
    Point knee =
        Collections.max(
            points,
            Comparator.comparingDouble(
                point -> costBefore - point.cost() - slope * (double) point.space()));
    points.set(
        points.indexOf(knee),
        new Point(
            knee.budget(),
            knee.space(),
            knee.cost(),
            knee.candidateBound(),
            knee.cost() < costBefore));
    return points;
  }
}
