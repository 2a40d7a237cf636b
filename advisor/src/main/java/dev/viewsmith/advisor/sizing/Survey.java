package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.cost.Clock;
import dev.viewsmith.advisor.cost.Engine;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.workload.BoundStatement;
import dev.viewsmith.advisor.workload.MatchedStatement;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.engine.TableStatistics;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Some cubes that are ready to be sized, and the log that they are to serve.
 *
 * @param statements none where there is no log
 */
public record Survey(List<CubeStatistics> cubes, List<MatchedStatement> statements) {
  static Survey of(List<CubeStatistics> cubes, List<BoundStatement> log) {
    return new Survey(
        cubes, MatchedStatement.all(log, cubes.stream().map(CubeStatistics::workload).toList()));
  }

  public JointWorkload workload() {
    return new JointWorkload(
        cubes.size(),
        IntStream.range(0, cubes.size())
            .boxed()
            .flatMap(cube -> cubes.get(cube).workload().queries(cube).stream())
            .toList());
  }

  /** Returns what to warn of about one cube. */
  public List<String> warnings(int cube) {
    return statements.isEmpty()
        ? cubes.get(cube).listingNotes(View.TOTAL)
        : cubes.get(cube).warnings();
  }

  /** Measures the tables that the log reads, and times its statements in an engine. */
  TimedLog timed(Engine engine, Source source, Progress progress) {
    List<Star> stars = cubes.stream().map(CubeStatistics::star).toList();
    Map<String, Set<String>> wanted =
        Clock.wanted(
            stars,
            statements.stream()
                .flatMap(statement -> statement.reads().stream())
                .map(MatchedStatement.Read::bound));
    Task task =
        Task.start(progress, "Measuring " + Words.count(wanted.size(), "table"), wanted.size());
    Map<String, TableStatistics> tables = new TreeMap<>();
    for (Table table : stars.get(0).described()) {
      Optional.ofNullable(wanted.get(table.location()))
          .ifPresent(
              columns -> {
                tables.put(table.location(), source.statistics(table, columns));
                task.advance(1);
              });
    }
    return TimedLog.of(
        new Clock(engine, tables),
        stars,
        statements.stream()
            .map(
                statement ->
                    new TimedLog.Logged(
                        statement.entry().weight(),
                        statement.entry().seconds(),
                        statement.reads().stream().map(MatchedStatement.Read::bound).toList(),
                        statement.reads().stream().map(MatchedStatement.Read::need).toList()))
            .toList());
  }
}
