package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.Progress;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers queries from a plan's summaries, in a DuckDB of their own. It never reads the data. */
final class Approximator implements AutoCloseable {
  private final Plan plan;
  private final List<SummaryTable> tables;
  private final DuckDb database;
  private final Set<String> loaded = new HashSet<>();

  Approximator(Plan plan, List<SummaryTable> tables, Progress progress) {
    this.plan = plan;
    this.tables = tables;
    database = DuckDb.open(List.of(), progress);
  }

  static Rewrites rewrite(
      Plan plan, List<SummaryTable> tables, Dialect dialect, List<String> statements) {
    Star star = plan.board.star().in(dialect);
    Expr.Aggregate measure = Storage.aggregate(star, plan.made().data().aggregate());
    return Rewriting.each(
        statements,
        engine -> {
          ApproximateRewriter rewriter =
              new ApproximateRewriter(star, plan.board.lossy(), measure, tables, engine);
          return sql -> {
            try {
              ApproximateRewriter.Rewritten rewritten = rewriter.rewrite(sql);
              return new Rewrites.Query(sql, rewritten.table().name(), rewritten.sql(), null, true);
            } catch (Declined e) {
              return Rewriting.query(sql, null, List.of(), List.of(e.decline()));
            }
          };
        });
  }

  /** Answers each query that a summary can serve, and hands the others on with the reason. */
  List<Answers.Result> answer(
      List<String> statements, Function<Rewrites.Query, Answers.Result> otherwise) {
    return rewrite(plan, tables, Dialects.DUCKDB, statements).queries().stream()
        .map(
            query ->
                query.rewritten() == null
                    ? otherwise.apply(query)
                    : answer(query, query.rewritten()))
        .toList();
  }

  private Answers.Result answer(Rewrites.Query query, String sql) {
    tables.stream()
        .filter(table -> table.name().equals(query.view()) && loaded.add(table.name()))
        .forEach(
            table ->
                table
                    .create(plan.board.levels(), Dialects.DUCKDB, true)
                    .forEach(database::execute));
    Database.Rows result = PlanRunner.run(database, sql, query.sql());
    int last = result.columns().size() - 1;
    boolean thin =
        tables.get(0).kind() == SummaryTable.Kind.SAMPLE
            && (result.rows().isEmpty()
                || result.rows().stream().anyMatch(row -> row.get(last) == null));
    return new Answers.Result(
        query.sql(),
        query.view(),
        thin
            ? "some groups have under "
                + ApproximateRewriter.FEWEST_SAMPLED
                + " sampled rows, too few for an interval, and small groups may be missing"
            : null,
        result.columns().subList(0, last),
        PlanRunner.plain(result.rows().stream().map(row -> row.subList(0, last)).toList()),
        true,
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
