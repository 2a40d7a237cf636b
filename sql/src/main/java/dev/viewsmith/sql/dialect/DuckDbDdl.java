package dev.viewsmith.sql.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * DuckDB keeps a view as a table, and reads a cube's files itself. Its transactions have one
 * snapshot.
 */
final class DuckDbDdl implements Ddl {
  /** A temporary table of the name would be dropped in the view's place, so it counts too. */
  private static final String RECOGNITION =
      """
      SELECT error(breach) FROM (
        SELECT CASE
          %sWHEN bool_or(table_type <> 'BASE TABLE') OR list_sort(list(column_name)) <> list_sort([%s])
          THEN %s END AS breach
        FROM information_schema.tables JOIN information_schema.columns USING (table_catalog, table_schema, table_name)
        WHERE lower(table_name) = lower(%s) AND table_catalog IN (current_database(), 'temp') AND %s)
      WHERE breach IS NOT NULL\
      """;

  private final Dialect dialect;

  DuckDbDdl(Dialect dialect) {
    this.dialect = dialect;
  }

  @Override
  public List<String> create(Build build) {
    return build(kind -> "CREATE " + kind, "CREATE ", List.of(), build);
  }

  /** The tables that files were loaded into stay as they are, like the views that are kept. */
  @Override
  public List<String> migrate(List<Standing> standing, Build build) {
    return build(kind -> "CREATE " + kind + "IF NOT EXISTS ", "CREATE ", standing, build);
  }

  @Override
  public List<String> refresh(Build build) {
    return build(kind -> "CREATE OR REPLACE " + kind, "CREATE OR REPLACE ", List.of(), build);
  }

  @Override
  public boolean refreshesByReplacing() {
    return true;
  }

  @Override
  public List<String> recognize(List<Standing> standing) {
    return standing.stream().map(this::recognition).toList();
  }

  @Override
  public List<String> finish(Definition view) {
    return List.of("ANALYZE " + view.relation());
  }

  private List<String> build(
      UnaryOperator<String> loading, String verb, List<Standing> standing, Build build) {
    List<String> statements = new ArrayList<>(recognize(standing));
    for (Source source :
        Stream.concat(build.sources().stream(), build.others().stream()).toList()) {
      if (source.files() != null) {
        statements.addAll(load(loading, source.relation(), source.files()));
      }
    }
    for (Guard guard : build.guards()) {
      statements.add(
          "SELECT error("
              + dialect.text(guard.message())
              + ")\nWHERE EXISTS ("
              + guard.breaches()
              + ")");
    }
    statements.addAll(drop(standing));
    for (Definition view : build.views()) {
      statements.add(verb + "TABLE " + view.relation() + " AS\n" + view.sorted(dialect));
      statements.addAll(finish(view));
    }
    return build.inUtc() ? inUtc(statements) : statements;
  }

  private String recognition(Standing view) {
    String schema = view.schema();
    return RECOGNITION.formatted(
        view.kept() ? "WHEN count(*) = 0 THEN " + dialect.text(view.missing()) + "\n    " : "",
        view.columns().stream().map(dialect::text).collect(Collectors.joining(", ")),
        dialect.text(view.foreign()),
        dialect.text(view.name()),
        schema == null
            ? "list_contains(current_schemas(true), table_schema)"
            : "lower(table_schema) = lower(" + dialect.text(schema) + ")");
  }

  private List<String> load(UnaryOperator<String> loading, String relation, FileSource files) {
    List<String> statements = new ArrayList<>();
    if (files.schema() != null) {
      statements.add("CREATE SCHEMA IF NOT EXISTS " + dialect.quoted(files.schema()));
    }
    String create =
        loading.apply(files.text() ? "TABLE " : "VIEW ") + relation + " AS\n" + files.query().get();
    statements.addAll(files.zoned() ? inUtc(List.of(create)) : List.of(create));
    return statements;
  }

  /** DuckDB has no SET LOCAL, so the session's zone waits in a variable. */
  private static List<String> inUtc(List<String> statements) {
    return Stream.of(
            List.of(
                "SET VARIABLE viewsmith_zone = current_setting('TimeZone')", "SET TIME ZONE 'UTC'"),
            statements,
            List.of(
                "SET TimeZone = getvariable('viewsmith_zone')", "RESET VARIABLE viewsmith_zone"))
        .flatMap(List::stream)
        .toList();
  }
}
