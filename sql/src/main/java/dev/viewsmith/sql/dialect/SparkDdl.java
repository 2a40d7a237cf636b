package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.api.InputException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Spark keeps a view as a Parquet table. It has no transactions, so the guards come before any
 * change.
 */
final class SparkDdl implements Ddl {
  /**
   * Spark has no catalog to query, so a row of nulls shows a table's columns. Spark itself refuses
   * a name that is not there, and to drop a view as a table.
   */
  private static final String RECOGNITION =
      """
      SELECT raise_error(%s)
      FROM (SELECT struct(t.*) AS blank FROM (SELECT 1) AS one LEFT JOIN (SELECT * FROM %s LIMIT 0) AS t ON true) AS breach
      WHERE array_sort(json_object_keys(to_json(blank, map('ignoreNullFields', 'false')))) <> array_sort(array(%s))\
      """;

  private final Dialect dialect;

  SparkDdl(Dialect dialect) {
    this.dialect = dialect;
  }

  @Override
  public List<String> create(Build build) {
    return migrate(List.of(), build);
  }

  @Override
  public List<String> migrate(List<Standing> standing, Build build) {
    return Stream.of(
            standing.stream().map(this::recognition).toList(),
            guards(build),
            drop(standing),
            views(build, view -> "CREATE TABLE " + view.relation() + " USING parquet AS"))
        .flatMap(List::stream)
        .toList();
  }

  /** A view that an earlier plan made may have its columns in another order, so they are named. */
  @Override
  public List<String> refresh(Build build) {
    return Stream.concat(
            guards(build).stream(),
            views(
                build,
                view ->
                    view.columns().stream()
                        .map(dialect::quoted)
                        .collect(
                            Collectors.joining(
                                ", ", "INSERT OVERWRITE TABLE " + view.relation() + " (", ")")))
                .stream())
        .toList();
  }

  @Override
  public List<String> finish(Definition view) {
    return List.of("ANALYZE TABLE " + view.relation() + " COMPUTE STATISTICS");
  }

  private List<String> guards(Build build) {
    return build.guards().stream()
        .map(
            guard ->
                "SELECT raise_error("
                    + dialect.text(guard.message())
                    + ")\nFROM ("
                    + guard.breaches()
                    + " LIMIT 1) AS breach")
        .toList();
  }

  private List<String> views(Build build, Function<Definition, String> head) {
    return build.views().stream()
        .flatMap(
            view ->
                Stream.concat(
                    Stream.of(head.apply(view) + "\n" + view.sorted(dialect)),
                    finish(view).stream()))
        .toList();
  }

  private String recognition(Standing view) {
    return RECOGNITION.formatted(
        dialect.text(view.foreign()),
        view.relation(),
        view.columns().stream().map(dialect::text).collect(Collectors.joining(", ")));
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
