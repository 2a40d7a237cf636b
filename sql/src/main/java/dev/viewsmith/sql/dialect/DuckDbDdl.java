package dev.viewsmith.sql.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * DuckDB keeps a view as a table, and reads a cube's files itself. Its transactions have one
 * snapshot.
 */
final class DuckDbDdl implements Ddl {
  private final Dialect dialect;

  DuckDbDdl(Dialect dialect) {
    this.dialect = dialect;
  }

  @Override
  public List<String> create(Build build) {
    return build("CREATE ", build);
  }

  @Override
  public List<String> refresh(Build build) {
    return build("CREATE OR REPLACE ", build);
  }

  @Override
  public List<String> finish(Definition view) {
    return List.of("ANALYZE " + view.relation());
  }

  private List<String> build(String verb, Build build) {
    List<String> statements = new ArrayList<>();
    for (Source source :
        Stream.concat(build.sources().stream(), build.others().stream()).toList()) {
      if (source.files() != null) {
        statements.addAll(load(verb, source.relation(), source.files()));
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
    for (Definition view : build.views()) {
      statements.add(verb + "TABLE " + view.relation() + " AS\n" + view.sorted(dialect));
      statements.addAll(finish(view));
    }
    return build.inUtc() ? inUtc(statements) : statements;
  }

  private List<String> load(String verb, String relation, FileSource files) {
    List<String> statements = new ArrayList<>();
    if (files.schema() != null) {
      statements.add("CREATE SCHEMA IF NOT EXISTS " + dialect.quoted(files.schema()));
    }
    String create =
        verb + (files.text() ? "TABLE " : "VIEW ") + relation + " AS\n" + files.query().get();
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
