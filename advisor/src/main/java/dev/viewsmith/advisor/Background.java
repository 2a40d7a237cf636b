package dev.viewsmith.advisor;

import dev.viewsmith.advisor.planning.Lattices;
import dev.viewsmith.advisor.sizing.CubeStatistics;
import dev.viewsmith.advisor.sizing.Survey;
import dev.viewsmith.advisor.workload.EarlierViews;
import dev.viewsmith.sql.export.Migration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a plan tells besides its choice of views, and keeps when it chooses again.
 *
 * @param statements those of the log, whose reads are not yet given their views
 * @param estimators how each cube was sized
 * @param notes the warnings about the data
 * @param earlier the views of the plan that it reviews, or null if it reviews none
 */
record Background(
    List<Plan.Statement> statements,
    List<EstimatorUsed> estimators,
    List<String> notes,
    @Nullable List<Migration.Earlier> earlier) {
  static Background of(
      Survey survey,
      Lattices lattices,
      EarlierViews earlier,
      IntFunction<EstimatorUsed> estimator) {
    int cubes = survey.cubes().size();
    return new Background(
        survey.statements().stream().map(statement -> Reads.describe(statement, lattices)).toList(),
        IntStream.range(0, cubes).mapToObj(estimator).toList(),
        Stream.concat(
                IntStream.range(0, cubes)
                    .boxed()
                    .flatMap(cube -> lattices.about(cube, survey.warnings(cube)).stream()),
                earlier.strays(survey.cubes().stream().map(CubeStatistics::star).toList()).stream())
            .toList(),
        earlier.cubes().isEmpty() ? null : Migration.describe(earlier.cubes()));
  }

  /** Returns the part that is about one cube. Its statements keep only their reads of that cube. */
  Background only(int cube, Lattices lattices) {
    String name = lattices.names().get(cube);
    return new Background(
        statements.stream()
            .map(
                statement ->
                    Reads.statement(
                        statement.sql(),
                        statement.weight(),
                        statement.reads().stream()
                            .filter(read -> name.equals(read.cube()))
                            .toList()))
            .filter(statement -> !statement.reads().isEmpty())
            .toList(),
        List.of(estimators.get(cube)),
        lattices.only(cube, notes),
        null);
  }

  /** Returns how the cubes were sized, with the rows of all their samples. */
  EstimatorUsed estimator() {
    EstimatorUsed first = estimators.get(0);
    return new EstimatorUsed(
        first.name(),
        first.seed(),
        (int)
            Math.min(
                Integer.MAX_VALUE, estimators.stream().mapToLong(EstimatorUsed::sampleRows).sum()),
        first.buckets());
  }
}
