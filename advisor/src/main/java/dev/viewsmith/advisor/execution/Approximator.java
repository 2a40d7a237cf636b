package dev.viewsmith.advisor.execution;

import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.SizedCube;
import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.advisor.workload.StoredAggregates;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.approximate.ApproximateRewriter;
import dev.viewsmith.sql.approximate.SummaryTable;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers queries from a design's summaries, in a DuckDB of their own. */
public final class Approximator implements AutoCloseable {
  private final Session session;
  private final Levels levels;
  private final List<SummaryTable> tables;
  private final DuckDb database;
  private final Set<String> loaded = new HashSet<>();

  /**
   * Takes the stage up to which a quasi-cube is refined. Only a query that no summary serves reads
   * the session's data.
   */
  public Approximator(Session session, int stage) {
    this.session = session;
    CubeSummary summary = session.design().requiredSummary();
    levels = session.design().space().lattices().levels(summary.cube());
    tables = summary.tables(levels, stage);
    database = DuckDb.open(List.of(), session.progress());
  }

  /** Rewrites statements onto the histograms' tables, and the others onto the views. */
  public static List<Rewrite> rewrite(Design design, Dialect dialect, List<String> statements) {
    if (dialect.equals(Dialects.SPARK) || !design.requiredSummary().form().equals("histogram")) {
      throw new InputException(
          "Approximate rewrites are for histograms, in duckdb and postgres. Use query --approximate"
              + " for other forms.");
    }
    CubeSummary summary = design.requiredSummary();
    List<Rewrite> approximate =
        rewrite(
            design,
            summary.tables(design.space().lattices().levels(summary.cube())),
            dialect,
            statements);
    List<Rewrite> exact =
        Rewriting.onto(design, design.viewSets(star -> star.in(dialect)), statements);
    return IntStream.range(0, exact.size())
        .mapToObj(i -> (approximate.get(i).approximate() ? approximate : exact).get(i))
        .toList();
  }

  private static List<Rewrite> rewrite(
      Design design, List<SummaryTable> tables, Dialect dialect, List<String> statements) {
    CubeSummary summary = design.requiredSummary();
    SizedCube cube = design.space().cubes().get(summary.cube());
    Star star = cube.star().in(dialect);
    Expr.Aggregate measure = StoredAggregates.aggregate(star, summary.data().aggregate());
    return Rewriting.each(
        statements,
        engine -> {
          ApproximateRewriter rewriter =
              new ApproximateRewriter(star, cube.lossy(), measure, tables, engine);
          return sql -> {
            try {
              ApproximateRewriter.Rewritten rewritten = rewriter.rewrite(sql);
              return new Rewrite(
                  sql, rewritten.sql(), List.of(rewritten.table().name()), List.of(), true);
            } catch (Declined e) {
              return new Rewrite(sql, null, List.of(), List.of(e.decline()), false);
            }
          };
        });
  }

  /** Answers each query from a summary where one can serve it, and else exactly. */
  public List<Answer> answer(List<String> statements) {
    return rewrite(session.design(), tables, Dialects.DUCKDB, statements).stream()
        .map(query -> query.rewritten() == null ? exactly(query) : answer(query, query.rewritten()))
        .toList();
  }

  private Answer exactly(Rewrite declined) {
    Answer exact = session.answer(List.of(declined.sql())).get(0);
    return new Answer(
        exact.query(),
        "answered exactly, because " + declined.reason(),
        exact.columns(),
        exact.rows(),
        List.of());
  }

  private Answer answer(Rewrite query, String sql) {
    tables.stream()
        .filter(table -> table.name().equals(query.view()) && loaded.add(table.name()))
        .forEach(table -> table.create(levels, Dialects.DUCKDB, true).forEach(database::execute));
    Database.Rows result = Results.read(database, sql, query.sql());
    int last = result.columns().size() - 1;
    boolean thin =
        tables.get(0).kind() == SummaryTable.Kind.SAMPLE
            && (result.rows().isEmpty()
                || result.rows().stream().anyMatch(row -> row.get(last) == null));
    return new Answer(
        query,
        thin
            ? "some groups have under "
                + ApproximateRewriter.FEWEST_SAMPLED
                + " sampled rows, too few for an interval, and small groups may be missing"
            : null,
        result.columns().subList(0, last),
        Results.plain(result.rows().stream().map(row -> row.subList(0, last)).toList()),
        result.rows().stream()
            .<@Nullable Double>map(
                row -> row.get(last) instanceof Number bound ? bound.doubleValue() : null)
            .toList());
  }

  @Override
  public void close() {
    database.close();
  }
}
