package dev.viewsmith.estimators;

import dev.viewsmith.estimators.sample.Sample;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds a sample that is large enough, by doubling it until estimates settle (Nadeau and Teorey,
 * section 8).
 */
public final class AutoSample {
  private static final int FIRST_ROWS = 1000;

  /** Past this, one scan with PCSA is both quicker and more accurate. */
  private static final int MOST_ROWS = 1_024_000;

  /** Estimates have settled when doubling the sample moves them by less than this on average. */
  private static final double SETTLED = 0.05;

  /** Enough views to judge by, evenly spread over the lattice. */
  private static final int VIEWS_WATCHED = 500;

  private AutoSample() {}

  /** Returns the settings with the sample's rows filled in. */
  public static Sizer.Settings settle(
      Sizer sizer, Levels levels, Estimator estimator, Sizer.Settings given, Progress progress) {
    List<View> all = Lattice.list(levels);
    int step = (all.size() - 1) / VIEWS_WATCHED + 1;
    List<View> views =
        IntStream.range(0, all.size()).filter(i -> i % step == 0).mapToObj(all::get).toList();
    long most = Math.min(sizer.factRows(), Math.min(MOST_ROWS, Sample.mostRows(levels.size())));
    List<Size> before = List.of();
    for (long rows = Math.min(most, FIRST_ROWS); ; rows = Math.min(most, 2 * rows)) {
      Sizer.Settings settings = new Sizer.Settings((int) rows, given.buckets(), given.seed());
      List<Size> sizes = sizer.sizes(estimator, views, settings, progress);
      boolean settled =
          rows == sizer.factRows() || (!before.isEmpty() && movement(before, sizes) < SETTLED);
      if (settled || rows == most) {
        progress.note(
            (settled
                    ? "Estimates settled at a sample of "
                    : "Estimates had not settled at the largest sample, of ")
                + Words.count(rows, "row")
                + ".");
        return settings;
      }
      before = sizes;
    }
  }

  private static double movement(List<Size> before, List<Size> after) {
    return IntStream.range(0, after.size())
        .filter(i -> before.get(i).basis() == Basis.SAMPLED)
        .mapToDouble(
            i -> Math.abs(Math.log((double) after.get(i).rows() / (double) before.get(i).rows())))
        .average()
        .orElse(0);
  }
}
