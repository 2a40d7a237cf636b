package dev.viewsmith.sql.export;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Turns SQL into dbt's templates. While the SQL is written, a mark that no SQL holds stands for
 * each relation that dbt must name.
 */
final class Jinja {
  private final Map<Relation.Named, String> marks = new HashMap<>();
  private final Map<String, String> expressions = new LinkedHashMap<>();

  /** Lets an expression such as {@code ref('sales')} stand for a relation. */
  void name(Relation.Named relation, String expression) {
    expressions.put(
        marks.computeIfAbsent(relation, unused -> "\0" + marks.size() + "\1"), expression);
  }

  SqlWriter writer(Dialect dialect) {
    return SqlWriter.quoting(dialect)
        .replacing(relation -> Optional.ofNullable(marks.get(relation)));
  }

  /** Returns the template for SQL from its {@link #writer}. */
  String template(String sql) {
    return template(sql, "");
  }

  /** The same for SQL that holds its relations inside quoted text. */
  String templateOfTexts(String sql) {
    return template(sql, " | string | replace(\"'\", \"''\")");
  }

  private String template(String sql, String filters) {
    String template = escaped(sql);
    for (Map.Entry<String, String> mark : expressions.entrySet()) {
      template = template.replace(mark.getKey(), "{{ " + mark.getValue() + filters + " }}");
    }
    return template;
  }

  /**
   * dbt takes every file for a template, so a brace in the user's text is written as an expression.
   */
  static String escaped(String text) {
    return text.replace("{", "{{ '{' }}");
  }

  /** Returns text in the double quotes that both Jinja and YAML read. */
  static String quoted(String text) {
    return JsonNodeFactory.instance.textNode(text).toString();
  }
}
