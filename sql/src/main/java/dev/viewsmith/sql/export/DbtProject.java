package dev.viewsmith.sql.export;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.query.ViewSet;
import dev.viewsmith.sql.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A plan's views as dbt models, with their sources, and a test for each condition that they rest
 * on.
 */
public record DbtProject(ViewSet views, Dialect dialect) {
  private static final String MARK = "\0";

  /** Returns each file's text by its path in a dbt project. */
  public Map<String, String> files() {
    ViewSql sql = new ViewSql(views, dialect);
    List<Table> tables = views.star().tables();
    Function<Table, String> source =
        table -> MARK + "source('viewsmith_" + tables.indexOf(table) + "', 't')" + MARK;
    Map<String, String> files = new LinkedHashMap<>();
    StringBuilder sources = new StringBuilder("version: 2\nsources:\n");
    for (Table table : tables) {
      sources.append(
          """
            - name: viewsmith_%s
              schema: %s
              quoting: {schema: true, identifier: true}
              tables:
                - name: t
                  identifier: %s
          """
              .formatted(
                  tables.indexOf(table),
                  table.schema() == null ? "\"{{ target.schema }}\"" : yaml(table.schema()),
                  yaml(table.name())));
    }
    files.put("models/viewsmith/sources.yml", sources.toString());
    for (ViewSet.Built view : views.views()) {
      if (!view.name().matches("[\\p{L}\\p{N}_]+")) {
        throw new InputException(
            "dbt cannot name a model '" + view.name() + "'. Use letters, digits and underscores.");
      }
      files.put(
          "models/viewsmith/" + view.name() + ".sql",
          "{{ config(materialized='table') }}\n\n"
              + jinja(sql.select(view, source, parent -> MARK + "ref('" + parent + "')" + MARK)));
    }
    List<ViewSql.Guard> guards = sql.guards(source);
    for (int i = 0; i < guards.size(); i++) {
      files.put(
          "tests/viewsmith/joins_" + (i + 1) + ".sql",
          jinja(
              "-- " + Words.brief(guards.get(i).message(), 200) + "\n" + guards.get(i).breaches()));
    }
    return files;
  }

  /**
   * dbt takes every file for a template, so a brace in the user's text is written as an expression.
   */
  private static String escaped(String text) {
    return text.replace("{", "{{ '{' }}");
  }

  private static String jinja(String sql) {
    return escaped(sql).replaceAll(MARK + "(.*?)" + MARK, "{{ $1 }}") + "\n";
  }

  private static String yaml(String text) {
    return JsonNodeFactory.instance.textNode(escaped(text)).toString();
  }
}
