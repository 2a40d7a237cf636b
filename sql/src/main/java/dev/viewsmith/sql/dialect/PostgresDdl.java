package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.api.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL keeps materialized views. A script reads one snapshot, so its guards hold for its
 * views and the views agree with each other.
 */
final class PostgresDdl implements Ddl {
  private static final Set<String> SYSTEM_COLUMNS =
      Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");

  /**
   * Rewriting a table gives it a new file, which the snapshot does not show and the function does.
   */
  private static final String REWRITTEN =
      """
      SELECT FROM pg_locks JOIN pg_class ON oid = relation
          WHERE pid = pg_backend_pid() AND relkind = 'r' AND relfilenode NOT IN (0, pg_relation_filenode(oid))\
      """;

  private static final String FOREIGN =
      """
      SELECT FROM pg_class AS c, (SELECT %s) AS ours (names),
            LATERAL (SELECT array_agg(attname) FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0) AS its (names)
          WHERE c.oid = %s AND (relkind = 'm' AND its.names @> ours.names AND its.names <@ ours.names) IS NOT TRUE\
      """;

  private final PlPgSql code;
  private final PostgresRights rights;

  PostgresDdl(Dialect dialect) {
    code = new PlPgSql(dialect);
    rights = new PostgresRights(code);
  }

  @Override
  public List<String> create(Build build) {
    return migrate(List.of(), build);
  }

  @Override
  public List<String> migrate(List<Standing> standing, Build build) {
    List<String> statements = new ArrayList<>();
    String secured =
        code.stopIf(
            rights.secured(build.tables()),
            "A table of the cube now has row-level security, and views would show its rows to other"
                + " roles. Advise again.");
    statements.add(
        PlPgSql.block(
            "BEGIN\n"
                + secured
                + standing.stream().map(this::recognition).collect(Collectors.joining())
                + guards(build)
                + "END"));
    statements.addAll(drop(standing));
    for (Definition view : build.views()) {
      statements.add(
          "CREATE MATERIALIZED VIEW " + view.relation() + " AS\n" + view.sorted(code.dialect()));
      statements.addAll(finish(view));
    }
    return inOneSnapshot(build, statements);
  }

  /**
   * A concurrent refresh needs a unique index on plain columns. It does the work of any index that
   * it starts with, so such a one is made only where the key's values are too long.
   */
  @Override
  public List<String> finish(Definition view) {
    List<String> key = view.key().columns();
    List<String> statements = new ArrayList<>();
    Index spare = null;
    for (Index index : view.indexes()) {
      if (Collections.indexOfSubList(key, index.columns()) != 0) {
        statements.add(index("CREATE INDEX", view, index, null));
      } else if (spare == null && index.columns().size() < key.size()) {
        spare = index;
      }
    }
    statements.add(0, index("CREATE UNIQUE INDEX", view, view.key(), spare));
    statements.add("ANALYZE " + view.relation());
    return statements;
  }

  @Override
  public boolean hasIndexes() {
    return true;
  }

  @Override
  public List<String> refresh(Build build) {
    return build.views().isEmpty()
        ? List.of()
        : inOneSnapshot(
            build,
            List.of(
                new PostgresRefresh(code)
                    .block(build, rights.secured(build.tables()), guards(build))));
  }

  /**
   * A table looks empty to a snapshot that is older than its TRUNCATE. So the locks come first,
   * which take no snapshot, and tables that could not be locked are looked at afterwards.
   */
  private List<String> inOneSnapshot(Build build, List<String> work) {
    List<String> statements =
        new ArrayList<>(List.of("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"));
    List<String> locked =
        build.sources().stream().filter(Source::lockable).map(Source::relation).toList();
    if (!locked.isEmpty()) {
      statements.add("LOCK " + String.join(", ", locked) + " IN ACCESS SHARE MODE");
    }
    if (build.inUtc()) {
      statements.add("SET LOCAL TIME ZONE 'UTC'");
    }
    statements.addAll(readAllRows());
    statements.addAll(work);
    if (locked.size() < build.sources().size()) {
      statements.add(
          PlPgSql.block(
              "BEGIN\n"
                  + code.stopIf(
                      REWRITTEN,
                      "A table was truncated or rewritten while this script waited for it. Run the"
                          + " script again.")
                  + "END"));
    }
    build
        .origins()
        .forEach(origin -> statements.addAll(matchRights(origin.tables(), origin.lineage())));
    return statements;
  }

  @Override
  public List<String> recognize(List<Standing> standing) {
    String tests = standing.stream().map(this::recognition).collect(Collectors.joining());
    return standing.isEmpty() ? List.of() : List.of(PlPgSql.block("BEGIN\n" + tests + "END"));
  }

  private String recognition(Standing view) {
    String relation = "to_regclass(" + code.dialect().text(view.relation()) + ")";
    return (view.kept() ? code.stopIf("SELECT WHERE " + relation + " IS NULL", view.missing()) : "")
        + code.stopIf(
            FOREIGN.formatted(code.array(view.columns(), "name"), relation), view.foreign());
  }

  private String guards(Build build) {
    return build.guards().stream()
        .map(guard -> code.stopIf(guard.breaches(), guard.message()))
        .collect(Collectors.joining());
  }

  /** An entry of an index holds about 2,700 bytes, and a view is of use without one. */
  private String index(String verb, Definition view, Index index, @Nullable Index spare) {
    String create = create(verb, view, index);
    return index.bounded()
        ? create
        : PlPgSql.block(
            attempt(
                create,
                spare == null ? "" : attempt(create("CREATE INDEX", view, spare), "") + ";\n"));
  }

  private String create(String verb, Definition view, Index index) {
    return verb + " ON " + view.relation() + " (" + code.columns(index) + ")";
  }

  private static String attempt(String create, String otherwise) {
    return """
    BEGIN
      %s;
    EXCEPTION WHEN program_limit_exceeded THEN
      RAISE NOTICE 'A value is too long for an index, which is left out: %%', SQLERRM;
    %sEND\
    """
        .formatted(create, otherwise);
  }

  @Override
  public String drop(String relation) {
    return "DROP MATERIALIZED VIEW IF EXISTS " + relation;
  }

  @Override
  public boolean needsRowNumbers(int levels) {
    return levels > MOST_INDEX_COLUMNS;
  }

  @Override
  public void checkNames(String view, List<String> columns) {
    for (String column : columns) {
      if (SYSTEM_COLUMNS.contains(column)) {
        throw new InputException(
            "PostgreSQL keeps the column name '"
                + column
                + "' for itself, so "
                + view
                + " cannot have it. Give that level or measure another name in the cube file, and"
                + " advise again.");
      }
    }
  }

  @Override
  public List<String> readAllRows() {
    return List.of("SET LOCAL row_security = off");
  }

  @Override
  public Optional<String> restrictions(List<String> tables) {
    return Optional.of(rights.secured(tables));
  }

  @Override
  public List<String> matchRights(List<String> tables, Lineage lineage) {
    return lineage.rows().isEmpty() ? List.of() : List.of(rights.block(tables, lineage));
  }

  @Override
  public boolean bindsViewsToParents() {
    return true;
  }
}
