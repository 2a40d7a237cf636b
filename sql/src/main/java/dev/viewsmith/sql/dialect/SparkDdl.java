package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.api.InputException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Spark keeps a view as a Parquet table. It has no transactions, so the guards come before any
 * change.
 */
final class SparkDdl implements Ddl {
  private final Dialect dialect;

  SparkDdl(Dialect dialect) {
    this.dialect = dialect;
  }

  @Override
  public List<String> create(Build build) {
    return build(build, relation -> "CREATE TABLE " + relation + " USING parquet AS");
  }

  @Override
  public List<String> refresh(Build build) {
    return build(build, relation -> "INSERT OVERWRITE TABLE " + relation);
  }

  @Override
  public List<String> finish(Definition view) {
    return List.of("ANALYZE TABLE " + view.relation() + " COMPUTE STATISTICS");
  }

  private List<String> build(Build build, UnaryOperator<String> head) {
    return Stream.concat(
            build.guards().stream()
                .map(
                    guard ->
                        "SELECT raise_error("
                            + dialect.text(guard.message())
                            + ")\nFROM ("
                            + guard.breaches()
                            + " LIMIT 1) AS breach"),
            build.views().stream()
                .flatMap(
                    view ->
                        Stream.concat(
                            Stream.of(head.apply(view.relation()) + "\n" + view.sorted(dialect)),
                            finish(view).stream())))
        .toList();
  }

  @Override
  public boolean hasTransactions() {
    return false;
  }

  @Override
  public void checkNames(String view, List<String> columns) {
    if (!view.chars().allMatch(c -> c == '_' || (c < 128 && Character.isLetterOrDigit(c)))) {
      throw new InputException(
          "Spark cannot name a table '"
              + view
              + "': it takes only ASCII letters, digits and underscores. Give the cube and its"
              + " levels such names in the cube file, and advise again.");
    }
  }
}
