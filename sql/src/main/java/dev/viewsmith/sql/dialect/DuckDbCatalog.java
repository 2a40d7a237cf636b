package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.table.Access;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.Equality;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks DuckDB. Every attached database counts, since views in one may stand for another's tables.
 */
record DuckDbCatalog(BaseDialect dialect, Catalogs engine) implements Catalog {
  private static final String RELATIONS =
      """
      SELECT database_name, schema_name, in_search_path(database_name, schema_name) AS visible
      FROM (SELECT database_name, schema_name, table_name FROM duckdb_tables()
        UNION ALL SELECT database_name, schema_name, view_name FROM duckdb_views() WHERE NOT internal)
      WHERE lower(table_name) = lower(%s)
      ORDER BY visible DESC, list_position(current_schemas(false), schema_name), database_name <> current_database(), 1, 2\
      """;

  /** DuckDB looks rows up only in an index of one column. */
  private static final String INDEXED =
      """
      SELECT constraint_column_names[1] FROM duckdb_constraints()
      WHERE schema_name = %1$s AND table_name = %2$s AND constraint_type IN ('PRIMARY KEY', 'UNIQUE')
        AND len(constraint_column_names) = 1
      UNION
      SELECT trim(CAST(expressions AS VARCHAR), '[]"''') FROM duckdb_indexes()
      WHERE schema_name = %1$s AND table_name = %2$s
      ORDER BY 1\
      """;

  /** Only a table's definition shows a collation, so the query is made into an empty table. */
  private static final String TYPES =
      """
      CREATE OR REPLACE TEMP TABLE viewsmith_types AS SELECT * FROM (%s
      ) LIMIT 0;
      SELECT c.data_type, c.data_type LIKE 'VARCHAR%%' AND (current_setting('default_collation') <> ''
        OR regexp_matches(t.sql, '[( ]' || c.column_name || ' VARCHAR COLLATE'))
      FROM duckdb_columns() c JOIN duckdb_tables() t USING (database_name, table_name)
      WHERE database_name = 'temp' AND table_name = 'viewsmith_types' ORDER BY c.column_index\
      """;

  @Override
  public Table describe(Table table) {
    List<List<@Nullable String>> all = engine.rows(RELATIONS.formatted(dialect.text(table.name())));
    String wanted = table.schema();
    Optional<List<@Nullable String>> found =
        all.stream()
            .filter(
                row ->
                    wanted == null
                        ? Catalog.flag(row, 2) || isIn(row, dialect.defaultSchema())
                        : isIn(row, wanted))
            .findFirst();
    if (found.isEmpty()) {
      return table;
    }
    String database = Catalog.text(found.get(), 0);
    String schema = Catalog.text(found.get(), 1);
    List<String> names = table.columnNames();
    String query =
        IntStream.range(0, names.size())
                .mapToObj(i -> dialect.quoted(names.get(i)) + " AS c" + i)
                .collect(Collectors.joining(", ", "SELECT ", " FROM "))
            + Stream.of(database, schema, table.name())
                .map(dialect::quoted)
                .collect(Collectors.joining("."));
    List<ExactType> types = names.isEmpty() ? List.of() : types(query, names.size());
    boolean bare = Catalog.flag(all.get(0), 2) && isIn(all.get(0), schema);
    return Catalog.withTypes(
            table,
            IntStream.range(0, names.size())
                .boxed()
                .collect(Collectors.toMap(names::get, types::get)))
        .withPlacement(
            new Placement(
                database,
                schema,
                bare,
                !all.stream().allMatch(row -> isIn(row, schema)),
                false,
                null));
  }

  private boolean isIn(List<@Nullable String> relation, String schema) {
    return dialect.matches(Identifier.exact(schema), Catalog.text(relation, 1));
  }

  @Override
  public List<ExactType> types(String query, int columns) {
    List<List<@Nullable String>> rows = engine.rows(TYPES.formatted(query));
    engine.rows("DROP TABLE temp.viewsmith_types; SELECT 1");
    return rows.stream()
        .map(
            row ->
                new ExactType(
                    Catalog.text(row, 0),
                    Catalog.flag(row, 1)
                        ? Equality.FOLDED
                        : dialect.typeNames().read(Catalog.text(row, 0)).equality()))
        .toList();
  }

  @Override
  public List<String> functions() {
    return new DuckDbFunctions(engine, dialect.typeNames()).lines();
  }

  @Override
  public Access access(Table table, Placement placement) {
    return new Access(
        engine
            .rows(INDEXED.formatted(dialect.text(placement.schema()), dialect.text(table.name())))
            .stream()
            .flatMap(row -> table.column(String.valueOf(row.get(0))).stream())
            .map(TableColumn::name)
            .toList(),
        null,
        0);
  }
}
