package dev.viewsmith.advisor.selection;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * The most profitable items within a space and a number of places, by branch and bound. Where the
 * search would take long it stops, and its bound is that of the linear relaxation.
 */
final class Knapsack {
  private static final int MOST_NODES = 3000;
  private static final int PRICE_STEPS = 16;

  /** A price is near enough when it is within this factor of the best. */
  private static final double PRICE_DRIFT = 1.05;

  /** Some items that fit, and a profit that no choice of items can pass. */
  record Packing(int[] items, double bound, double placePrice) {}

  private final int[] order;
  private final double[] profits;
  private final long[] spaces;
  private final double placePrice;
  private final double slack;
  private final int[] taken;
  private int[] best = {};
  private double bestProfit;
  private int nodes;

  private Knapsack(int[] items, double[] profits, long[] spaces, double placePrice, double slack) {
    this.order = byDensity(items, profits, spaces, placePrice);
    this.profits = profits;
    this.spaces = spaces;
    this.placePrice = placePrice;
    this.slack = slack;
    this.taken = new int[items.length];
  }

  /**
   * Packs items of positive profit. The search ignores gains below {@code slack}, and the bound
   * allows for that.
   *
   * @param lastPrice the price of a place in a similar knapsack, or 0
   */
  static Packing pack(
      double[] profits, long[] spaces, long room, int places, double slack, double lastPrice) {
    int[] items = IntStream.range(0, profits.length).filter(item -> profits[item] > 0).toArray();
    // Any price on a place gives a true bound. The tightest is where the relaxation just fits.
    DoublePredicate crowded = price -> overfills(items, profits, spaces, price, room, places);
    double high = 0;
    if (lastPrice > 0 && crowded.test(lastPrice / PRICE_DRIFT)) {
      high = crowded.test(lastPrice) ? lastPrice * PRICE_DRIFT : lastPrice;
    }
    if ((high == 0 || high > lastPrice) && crowded.test(high)) {
      double low = high;
      high = Arrays.stream(profits).max().orElse(0);
      for (int step = 0; step < PRICE_STEPS && high > low * PRICE_DRIFT; step++) {
        double price = low == 0 ? high / 4 : Math.sqrt(low * high);
        if (crowded.test(price)) {
          low = price;
        } else {
          high = price;
        }
      }
    }
    Knapsack search = new Knapsack(items, profits, spaces, high, slack);
    double relaxed = search.bound(0, room, places);
    search.branch(0, 0, room, places, 0);
    return new Packing(
        search.best,
        search.nodes > MOST_NODES ? relaxed : Math.min(relaxed, search.bestProfit + slack),
        high);
  }

  /** Sorts by profit less the price, over space. Items that cannot pay the price come last. */
  private static int[] byDensity(int[] items, double[] profits, long[] spaces, double price) {
    long[] keys = new long[items.length];
    for (int i = 0; i < keys.length; i++) {
      double density =
          Math.max(0, profits[items[i]] - price) / (double) Math.max(1, spaces[items[i]]);
      // The low bits of a positive double make room for the item, and cost the order one part in
      // 10^9.
      keys[i] = -((Double.doubleToLongBits(density) & -(1L << 22)) | ((1 << 22) - 1 - items[i]));
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      order[i] = (1 << 22) - 1 - (int) (-keys[i] & ((1 << 22) - 1));
    }
    return order;
  }

  /** Returns whether the densest items that can pay a price fill every place and leave room. */
  private static boolean overfills(
      int[] items, double[] profits, long[] spaces, double price, long room, int places) {
    if (items.length <= places) {
      return false;
    }
    // Only the densest few matter, and keeping those in order is much quicker than sorting all.
    double[] densities = new double[places + 1];
    long[] sizes = new long[places + 1];
    for (int item : items) {
      double density = (profits[item] - price) / (double) Math.max(1, spaces[item]);
      if (density > densities[places]) {
        int at = places;
        for (; at > 0 && densities[at - 1] < density; at--) {
          densities[at] = densities[at - 1];
          sizes[at] = sizes[at - 1];
        }
        densities[at] = density;
        sizes[at] = spaces[item];
      }
    }
    return densities[places] > 0 && Arrays.stream(sizes, 0, places).sum() < room;
  }

  private double bound(int from, long room, int places) {
    double bound = placePrice * places;
    long left = room;
    for (int i = from; i < order.length && profits[order[i]] > placePrice; i++) {
      int item = order[i];
      if (spaces[item] > room) {
        continue;
      }
      if (spaces[item] > left) {
        return bound + (profits[item] - placePrice) * (double) left / (double) spaces[item];
      }
      bound += profits[item] - placePrice;
      left -= spaces[item];
    }
    return bound;
  }

  private void branch(int from, int depth, long room, int places, double profit) {
    if (profit > bestProfit) {
      bestProfit = profit;
      best = Arrays.copyOf(taken, depth);
    }
    for (int i = from; i < order.length && places > 0; i++) {
      if (spaces[order[i]] <= room) {
        if (++nodes > MOST_NODES || profit + bound(i, room, places) <= bestProfit + slack) {
          return;
        }
        taken[depth] = order[i];
        branch(i + 1, depth + 1, room - spaces[order[i]], places - 1, profit + profits[order[i]]);
      }
    }
  }
}
