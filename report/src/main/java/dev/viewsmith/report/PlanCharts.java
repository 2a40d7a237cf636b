package dev.viewsmith.report;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.advisor.WhatIf;
import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The charts of a plan. The curve is the whole plan's, and the others are of one cube. */
public record PlanCharts(PlanModel model) {
  private static final int MOST_POINTS = 400;

  /** Returns each chosen view's share of the saving. */
  public Figure benefits() {
    Plan plan = model.plan();
    return new Bars(
        plan.time().isPresent() ? "Time saved by view" : "Saving by view",
        plan.views().stream()
            .map(
                view ->
                    new Bars.Bar(
                        model.number(view) + "  " + view.label(),
                        PlanSummary.benefit(view),
                        figure(PlanSummary.benefit(view)),
                        Ink.ORANGE,
                        view.levels()))
            .toList());
  }

  /** Returns the views with the most benefit left after some picks. */
  public Figure benefitsLeft(double[] benefits) {
    return new Bars(
        "Most saving left",
        IntStream.range(0, benefits.length)
            .filter(view -> benefits[view] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(view -> -benefits[view]))
            .limit(8)
            .map(
                view ->
                    new Bars.Bar(
                        model.size(view).label(),
                        benefits[view],
                        figure(benefits[view]),
                        Ink.BLUE,
                        model.size(view).levels()))
            .toList());
  }

  private String figure(double benefit) {
    return model.whole().time().isPresent()
        ? Words.seconds(benefit)
        : PlanSummary.share(model.saving(benefit));
  }

  public Figure curve() {
    Plan plan = model.whole();
    PlanSummary summary = new PlanSummary(plan);
    List<Plan.Point> curve = summary.curve();
    double limit = (double) Math.max(1, plan.budget().limit());
    return new Plot(
        summary.isTimed()
            ? "The log's time against space"
            : plan.cubes().size() == 1 ? "Query cost against space" : "Cost of all cubes",
        Axis.log(
            "budget in " + plan.budget().unit(),
            (double) Math.max(1, curve.get(0).budget()),
            (double) curve.get(curve.size() - 1).budget(),
            Axis::compact),
        Axis.linear("", 100, share -> Axis.compact(share) + "%"),
        List.of(
            new Plot.Series(
                plan.time()
                    .map(time -> time.refreshes() > 0 ? "with upkeep" : "time")
                    .orElse("rows read"),
                Plot.Style.LINE,
                Ink.BLUE,
                curve.stream()
                    .map(
                        point ->
                            new Plot.Point(
                                (double) point.budget(),
                                100 * summary.part(point.cost()),
                                summary.space(point.budget())
                                    + " saves "
                                    + summary.saving(point.cost())
                                    + (point.knee() ? " (the knee)" : ""),
                                null))
                    .toList()),
            new Plot.Series(
                "bound",
                Plot.Style.DASHED,
                Ink.TEXT,
                curve.stream()
                    .map(
                        point ->
                            new Plot.Point(
                                (double) point.budget(),
                                100 * summary.part(point.candidateBound())))
                    .toList()),
            new Plot.Series(
                "",
                Plot.Style.DASHED,
                Ink.ORANGE,
                List.of(new Plot.Point(limit, 0), new Plot.Point(limit, 100))),
            new Plot.Series(
                "now",
                Plot.Style.MARKS,
                Ink.ORANGE,
                List.of(new Plot.Point(limit, 100 * summary.part(summary.cost().after()))))));
  }

  /** Returns what each query costs before and after, from the cheapest query to the dearest. */
  public Figure queries(List<Integer> built) {
    return model.timedReads(built).map(this::queryTimes).orElseGet(() -> queryRows(built));
  }

  private Figure queryTimes(List<WhatIf.Read> reads) {
    List<WhatIf.Read> sorted =
        reads.stream().sorted(Comparator.comparingDouble(read -> read.seconds().after())).toList();
    List<Plot.Point> before = new ArrayList<>();
    List<Plot.Point> after = new ArrayList<>();
    thinned(sorted.size())
        .forEach(
            i -> {
              Plan.Seconds seconds = sorted.get(i).seconds();
              List<String> view = sorted.get(i).view();
              before.add(new Plot.Point(i + 1.0, 1000 * seconds.before()));
              after.add(
                  new Plot.Point(
                      i + 1.0,
                      1000 * seconds.after(),
                      Words.seconds(seconds.before())
                          + " on the fact table"
                          + (view == null
                              ? ""
                              : ", and "
                                  + Words.seconds(seconds.after())
                                  + " on "
                                  + model.size(model.find(view)).label()),
                      view));
            });
    double least = after.stream().mapToDouble(Plot.Point::y).min().orElse(1);
    double most = before.stream().mapToDouble(Plot.Point::y).max().orElse(1);
    return new Plot(
        "Milliseconds of each query",
        queryAxis("queries, quickest first", sorted.size()),
        Axis.log("", Math.max(0.001, least / 2), most * 1.5, Axis::compact),
        List.of(
            new Plot.Series("before", Plot.Style.STEPS, Ink.MUTED, before),
            new Plot.Series("after", Plot.Style.STEPS, Ink.BLUE, after)));
  }

  /** Returns the positions of few enough points to draw, the last among them. */
  private static IntStream thinned(int count) {
    int step = Math.max(0, count - 1) / MOST_POINTS + 1;
    return IntStream.range(0, count).filter(i -> i % step == 0 || i == count - 1);
  }

  private static Axis queryAxis(String label, int count) {
    return Axis.linear(label, count, tick -> tick == Math.rint(tick) ? Axis.compact(tick) : "");
  }

  private Figure queryRows(List<Integer> built) {
    double[] read = model.read(built);
    double facts = (double) model.plan().factRows();
    int[] order =
        IntStream.range(0, read.length)
            .boxed()
            .sorted(Comparator.comparingDouble(query -> read[query]))
            .mapToInt(query -> query)
            .toArray();
    Map<Integer, ViewSize> servers = new HashMap<>();
    built.stream()
        .sorted(Comparator.comparingLong(view -> model.size(view).rows()))
        .forEach(
            view ->
                model
                    .answeredBy(view)
                    .forEach(query -> servers.putIfAbsent(query, model.size(view))));
    List<Plot.Point> after =
        thinned(order.length)
            .mapToObj(
                i -> {
                  Optional<ViewSize> server = Optional.ofNullable(servers.get(order[i]));
                  return new Plot.Point(
                      i + 1.0,
                      read[order[i]],
                      Words.count((long) read[order[i]], "row")
                          + " of "
                          + server.map(ViewSize::label).orElse("the fact table"),
                      server.map(ViewSize::levels).orElse(null));
                })
            .toList();
    return new Plot(
        "Rows read by each query",
        queryAxis("queries, cheapest first", order.length),
        Axis.log("", 1, facts * 1.5, Axis::compact),
        List.of(
            new Plot.Series(
                "before",
                Plot.Style.DASHED,
                Ink.TEXT,
                List.of(new Plot.Point(0, facts), new Plot.Point(order.length, facts))),
            new Plot.Series("after", Plot.Style.STEPS, Ink.BLUE, after)));
  }

  public static Figure summarySizes(Summaries summaries) {
    return new Bars(
        "Space",
        new SummariesReport(summaries)
            .sizes().entrySet().stream()
                .map(
                    size ->
                        new Bars.Bar(
                            size.getKey(),
                            (double) size.getValue(),
                            Words.bytes((double) size.getValue()),
                            size.getValue() == summaries.bytes() ? Ink.ORANGE : Ink.BLUE,
                            null))
                .toList());
  }

  /**
   * Returns one view's exact and approximate values, from the smallest exact value to the largest.
   */
  public static Figure cells(String label, List<Summaries.Cell> cells) {
    List<Summaries.Cell> sorted =
        cells.stream().sorted(Comparator.comparingDouble(Summaries.Cell::exact)).toList();
    int step = Math.max(0, sorted.size() - 1) / MOST_POINTS + 1;
    Function<ToDoubleFunction<Summaries.Cell>, List<Plot.Point>> points =
        value ->
            IntStream.range(0, sorted.size())
                .filter(i -> i % step == 0)
                .mapToObj(
                    i ->
                        new Plot.Point(
                            i + 1.0,
                            value.applyAsDouble(sorted.get(i)),
                            sorted.get(i).group()
                                + ": "
                                + Words.decimal(sorted.get(i).approximate(), 1)
                                + " for "
                                + Words.decimal(sorted.get(i).exact(), 1),
                            null))
                .toList();
    DoubleSummaryStatistics range =
        sorted.stream()
            .flatMapToDouble(cell -> DoubleStream.of(0, cell.exact(), cell.approximate()))
            .summaryStatistics();
    return new Plot(
        "Values of " + label,
        Axis.linear("cells, smallest first", sorted.size() + 1, Axis::compact),
        new Axis(
            "",
            Math.min(0, range.getMin()),
            Math.max(1, 1.05 * range.getMax()),
            false,
            Axis::compact),
        List.of(
            new Plot.Series(
                "exact",
                sorted.size() > 1 ? Plot.Style.LINE : Plot.Style.MARKS,
                Ink.BLUE,
                points.apply(Summaries.Cell::exact)),
            new Plot.Series(
                "approximate",
                Plot.Style.DOTS,
                Ink.ORANGE,
                points.apply(Summaries.Cell::approximate))));
  }
}
