package dev.viewsmith.sources.effects;

import dev.viewsmith.sources.engine.Database;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** DuckDB's functions, macros, views and generated columns, read once. */
public final class DuckDbDefinitions implements Definitions {
  /**
   * DuckDB does not say which table functions have effects, and some do, such as {@code
   * checkpoint}. So only those that make rows from their arguments pass.
   */
  private static final String ALL =
      """
      SELECT DISTINCT 'CALL', function_name,
        CASE WHEN function_type LIKE '%macro' THEN 'the macro ' ELSE 'the function ' END,
        CASE
          WHEN stability = 'VOLATILE' OR has_side_effects THEN 'is volatile'
          WHEN function_type = 'table' AND function_name NOT IN ('range', 'generate_series',
            'unnest', 'repeat', 'repeat_row', 'json_each', 'json_tree')
            THEN 'is a table function that may have an effect'
        END,
        macro_definition
      FROM system.main.duckdb_functions() WHERE function_type <> 'pragma'
      UNION ALL
      SELECT 'NAME', view_name, 'the view ', NULL, sql FROM system.main.duckdb_views()
      UNION ALL
      SELECT 'NAME', table_name, 'the table ', NULL, sql FROM system.main.duckdb_tables()
      WHERE contains(sql, 'GENERATED ALWAYS')
      ORDER BY ALL
      """;

  private final Map<Mention, List<Definition>> all;

  public DuckDbDefinitions(Database database) {
    all =
        database.query(ALL).rows().stream()
            .map(DuckDbDefinitions::definition)
            .collect(Collectors.groupingBy(Definition::mention));
  }

  private static Definition definition(List<@Nullable Object> row) {
    String name = String.valueOf(row.get(1));
    return new Definition(
        key(Mention.Kind.valueOf(String.valueOf(row.get(0))), name),
        row.get(2) + name,
        row.get(3) instanceof String fault ? fault : null,
        Objects.toString(row.get(4), ""));
  }

  /** Case never matters, a string may name a table, and an operator is a function. */
  private static Mention key(Mention.Kind kind, String text) {
    return new Mention(
        switch (kind) {
          case STRING -> Mention.Kind.NAME;
          case OPERATOR -> Mention.Kind.CALL;
          default -> kind;
        },
        text.toLowerCase(Locale.ROOT));
  }

  @Override
  public List<Definition> find(Set<Mention> mentions) {
    return mentions.stream()
        .flatMap(
            mention ->
                all.getOrDefault(key(mention.kind(), mention.text()), List.of()).stream()
                    .map(
                        found ->
                            new Definition(mention, found.title(), found.fault(), found.body())))
        .toList();
  }
}
