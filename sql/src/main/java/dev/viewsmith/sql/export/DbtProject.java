package dev.viewsmith.sql.export;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A plan's views as dbt models, with their sources, and a test for each condition that they rest
 * on. dbt looks names up across a whole project, so each holds the cube's.
 */
public record DbtProject(ViewSet views) {
  /**
   * Returns each file's text by its path in a dbt project.
   *
   * @throws InputException if the models would show too much, or cannot have their names
   */
  public Map<String, String> files() {
    Restrictions.refuse(star());
    Map<String, String> files = new LinkedHashMap<>();
    files.put(
        "models/viewsmith/" + cube() + "__sources.yml",
        sources().entrySet().stream()
            .map(source -> source(source.getKey(), source.getValue()))
            .collect(Collectors.joining("", "version: 2\nsources:\n", "")));
    views
        .views()
        .forEach(view -> files.put("models/viewsmith/" + view.name() + ".sql", model(view)));
    Jinja jinja = jinja();
    List<Ddl.Guard> guards = JoinGuards.of(views, jinja.writer(star().dialect()));
    for (int i = 0; i < guards.size(); i++) {
      files.put(
          "tests/viewsmith/" + cube() + "__joins_" + (i + 1) + ".sql",
          jinja.template(
              "-- "
                  + Words.brief(Grid.printable(guards.get(i).message()), 200)
                  + "\n"
                  + guards.get(i).breaches()
                  + "\n"));
    }
    return files;
  }

  private String model(ViewSet.Built view) {
    if (view.name().isEmpty()
        || !view.name().codePoints().allMatch(c -> c == '_' || Character.isLetterOrDigit(c))) {
      throw new InputException(
          "dbt cannot name a model '" + view.name() + "'. Use letters, digits and underscores.");
    }
    ViewSql queries = new ViewSql(views);
    Ddl ddl = star().dialect().ddl();
    ddl.checkNames(view.name(), queries.columns(view));
    Jinja jinja = jinja();
    jinja.name(views.relation(view.name()), "this");
    if (view.parent() != null) {
      jinja.name(views.relation(view.parent()), "ref('" + view.parent() + "')");
    }
    SqlWriter sql = jinja.writer(star().dialect());
    Lineages lineages = new Lineages(views, sql);
    // Hooks run in the model's transaction, so no role ever sees it with other rights.
    String before = hook("pre_hook", ddl.readAllRows().stream().map(jinja::template));
    Ddl.Definition plain = queries.definition(view);
    Ddl.Definition built =
        new Ddl.Definition(
            sql.write(views.relation(view.name())),
            sql.write(queries.query(view)),
            plain.columns(),
            plain.order(),
            plain.key(),
            plain.indexes());
    String after =
        hook(
            "post_hook",
            Stream.concat(
                (built.order().isEmpty() ? List.<String>of() : ddl.finish(built))
                    .stream().map(jinja::template),
                ddl.matchRights(lineages.tables(), lineages.of(List.of(view))).stream()
                    .map(jinja::templateOfTexts)));
    return "{{ config(materialized='table'"
        + before
        + after
        + ") }}\n\n"
        + jinja.template(built.sorted(star().dialect()))
        + "\n";
  }

  /** Jinja joins neighbouring strings, so a hook keeps its lines. */
  private static String hook(String setting, Stream<String> templates) {
    String text = templates.collect(Collectors.joining(";\n"));
    return text.isEmpty()
        ? ""
        : Arrays.stream(text.split("\n", -1))
            .map(line -> "\n  " + Jinja.quoted(line + "\n"))
            .collect(Collectors.joining("", ",\n" + setting + "=", ""));
  }

  private Jinja jinja() {
    Jinja jinja = new Jinja();
    sources().forEach((relation, name) -> jinja.name(relation, "source('" + name + "', 't')"));
    return jinja;
  }

  /**
   * A source has one schema, so each table is a source of its own. No plain name holds two
   * underscores in a row.
   */
  private Map<Relation.Named, String> sources() {
    Names names = new Names(List.of());
    Map<Relation.Named, String> sources = new LinkedHashMap<>();
    star()
        .tables()
        .forEach(
            table ->
                sources.computeIfAbsent(
                    star().relation(table),
                    unused -> "viewsmith_" + cube() + "__" + names.plain(table.name())));
    return sources;
  }

  private static String source(Relation.Named table, String name) {
    List<String> path =
        table.name().stream().map(part -> Jinja.quoted(Jinja.escaped(part.text()))).toList();
    return """
      - name: %s
        schema: %s
        quoting: {schema: true, identifier: true}
        tables:
          - name: t
            identifier: %s
    """
        .formatted(
            name,
            path.size() == 1 ? "\"{{ target.schema }}\"" : path.get(0),
            path.get(path.size() - 1));
  }

  private String cube() {
    return new Names(List.of()).plain(star().cube().name());
  }

  private Star star() {
    return views.star();
  }
}
