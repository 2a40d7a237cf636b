package dev.viewsmith.advisor.summary;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.advisor.sizing.CubeStatistics;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import dev.viewsmith.sql.write.StarSql;
import dev.viewsmith.summaries.Cells;
import dev.viewsmith.summaries.histogram.Configuration;
import dev.viewsmith.summaries.histogram.Rule;
import dev.viewsmith.summaries.quasicube.QuasiCube;
import dev.viewsmith.summaries.sample.OutlierSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the summaries that a request asks for. */
public final class Summariser {
  /** Leaves room in a name for the suffixes of a summary's other tables. */
  private static final int LONGEST_STEM = 40;

  private final CubeStatistics statistics;
  private final Database database;
  private final SummaryRequest request;
  private final Progress progress;
  private final Levels levels;
  private final Set<View> wanted;
  private final View finest;
  private final Map.Entry<String, Expr.Aggregate> measure;
  private final List<CubeSummary.Part> parts = new ArrayList<>();
  private final List<List<double[]>> rows = new ArrayList<>();

  /** Checks the request against the limits, before any long work. */
  public Summariser(
      CubeStatistics statistics, Database database, SummaryRequest request, Progress progress) {
    this.statistics = statistics;
    this.database = database;
    this.request = request;
    this.progress = progress;
    levels = statistics.levels();
    measure = measure(statistics.star(), request.measure());
    wanted =
        statistics.workload().queries(request.cube()).stream()
            .map(query -> query.options().get(0))
            .collect(Collectors.toCollection(TreeSet::new));
    finest = wanted.stream().reduce(View.TOTAL, View::union);
    checkViews(wanted.size());
    long cells = statistics.sizer().count(List.of(finest), progress).get(0);
    if (cells > Configuration.MOST_CELLS) {
      throw new InputException(
          "Summaries would start from the "
              + Words.count(cells, "cell")
              + " of ("
              + levels.label(finest)
              + "), and the limit is "
              + Words.number(Configuration.MOST_CELLS)
              + ". Give a --workload, or a cube without its finest levels.");
    }
  }

  public static void checkViews(double views) {
    if (views > Configuration.MOST_VIEWS || views == 0) {
      throw new InputException(
          "Summaries cover from 1 to "
              + Configuration.MOST_VIEWS
              + " views, and this would be "
              + Words.number(views)
              + ". Give a --workload that views can serve, or a cube with fewer levels.");
    }
  }

  private static Map.Entry<String, Expr.Aggregate> measure(Star star, @Nullable String name) {
    Map<String, Expr> measures = new LinkedHashMap<>(star.measures());
    measures.putIfAbsent("count", Exprs.COUNT_ROWS);
    List<Map.Entry<String, Expr>> all = List.copyOf(measures.entrySet());
    Map.Entry<String, Expr> measure =
        name == null ? all.get(0) : Words.choose("measure", name, all, Map.Entry::getKey);
    Expr expr = measure.getValue();
    if (!(expr instanceof Expr.Aggregate aggregate)
        || aggregate.distinct()
        || !List.of("sum", "count").contains(aggregate.name())) {
      throw new InputException(
          "The measure '"
              + measure.getKey()
              + "' is "
              + SqlWriter.describe(expr)
              + ", whose cells cannot be added up. Summaries need a sum or a count; name one with"
              + " --measure.");
    }
    return Map.entry(measure.getKey(), aggregate);
  }

  /** Returns a view's cells for a measure. */
  public static Cells cells(Star star, Database database, View view, Expr measure) {
    List<Expr> values =
        Stream.concat(Arrays.stream(view.levels()).mapToObj(star.levels()::get), Stream.of(measure))
            .toList();
    Cells cells =
        Cells.of(
            star.cube().levels(),
            view,
            database.query(new StarSql(star).groupBy(values, view.size())).rows());
    if (!Arrays.stream(cells.values()).allMatch(Double::isFinite)) {
      throw new InputException(
          "The measure "
              + SqlWriter.describe(measure)
              + " is infinite or not a number in some group.");
    }
    return cells;
  }

  /** Returns the star as the engine that holds the facts computes it. */
  private Star star() {
    return statistics.star().in(database.dialect());
  }

  private Expr.Aggregate measured() {
    return measure(star(), measure.getKey()).getValue();
  }

  public CubeSummary make() {
    double error = request.error();
    Cells cells = cells(star(), database, finest, measured());
    List<View> under =
        Lattice.isListed(levels)
            ? Lattice.list(levels).stream().filter(finest::answers).toList()
            : List.of();
    Lattice candidates =
        new Lattice(
            under.isEmpty() || under.size() > Configuration.MOST_VIEWS
                ? Stream.concat(wanted.stream(), Stream.of(finest)).toList()
                : under);
    Configuration histograms = Configuration.of(cells, candidates, wanted, error, progress);
    Function<List<double[]>, Map<View, Double>> errors =
        given ->
            wanted.stream()
                .collect(
                    Collectors.toMap(
                        view -> view, view -> cells.error(view, given), (a, b) -> a, TreeMap::new));
    if (request.form().equals("quasi-cube")) {
      QuasiCube cube = QuasiCube.of(cells, error, progress);
      add(
          finest,
          request.form(),
          cube.rows(),
          cells.size(),
          cube.description(),
          errors.apply(cube.expand(QuasiCube.STAGES - 1)));
    } else if (request.form().equals("sample")) {
      OutlierSample sample =
          new FactSampler(star(), database, measured()).draw(cells, error, request.seed());
      add(
          finest,
          request.form(),
          sample.rows(),
          sample.rows().size(),
          sample.description(),
          errors.apply(sample.rows()));
    } else {
      histograms.parts().forEach(part -> add(part, histograms.rule()));
    }
    return new CubeSummary(
        request.cube(),
        request.form(),
        error,
        measure.getKey(),
        Double.BYTES * histograms.numbers(),
        Double.BYTES * histograms.directNumbers(),
        Double.BYTES * cells.numbers(),
        parts,
        SummaryData.of(
            levels,
            new StarSql(statistics.star()).write(measure.getValue()),
            cells.axes(),
            new StarChecks(statistics.star(), database).levelTypes(),
            rows));
  }

  private void add(Configuration.Part part, Rule rule) {
    int entries = part.rows().size();
    add(
        part.view(),
        part.exact() ? "exact" : "histogram",
        part.rows(),
        entries,
        part.exact()
            ? Words.count(entries, "exact cell") + ", as a histogram would be no smaller"
            : Words.count(entries, rule + " bucket"),
        part.errors());
  }

  private void add(
      View view,
      String kind,
      List<double[]> numbers,
      int entries,
      String description,
      Map<View, Double> errors) {
    String name = new Names(List.of()).plain(statistics.star().cube().name());
    String stem = name.getBytes(UTF_8).length > LONGEST_STEM ? "cube" : name;
    parts.add(
        new CubeSummary.Part(
            stem + "_summary" + (parts.size() + 1),
            view,
            kind,
            entries,
            (long) Double.BYTES * numbers.stream().mapToInt(row -> row.length).sum(),
            description,
            errors));
    rows.add(numbers);
  }
}
