package dev.viewsmith.sources.infer;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeWriter;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.SourceUrl;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a commented cube file from tables. */
public final class CubeInference {
  private static final int SAMPLE_ROWS = 50_000;

  /** Each dimension multiplies the views, so further ones are offered in comments. */
  private static final int MOST_DIMENSIONS = 10;

  /**
   * What to infer from.
   *
   * @param folder what the tables' locations, and the cube file, are relative to
   * @param words the names that a workload uses, in lower case, with their calls
   */
  public record Input(
      Path folder,
      @Nullable String source,
      @Nullable String driver,
      List<TableRef> tables,
      @Nullable String fact,
      Map<String, Double> words) {}

  private final Input input;
  private final Catalog catalog;
  private final Map<Table, Long> rows = new LinkedHashMap<>();
  private final Map<Table, TableRef> refs = new HashMap<>();
  private final StringBuilder text = new StringBuilder();
  private final Names levelNames = new Names(List.of());
  private final Names dimensionNames = new Names(List.of());

  private CubeInference(Input input, Catalog catalog) {
    this.input = input;
    this.catalog = catalog;
    for (Table table : catalog.tables()) {
      rows.put(
          table,
          catalog
              .database()
              .query("SELECT count(*) FROM " + StarSql.name(table, catalog.database().dialect()))
              .number(0)
              .longValue());
      refs.put(table, TableRef.of(table.location()));
    }
  }

  /** Returns the cube file's text for an opened catalog of the input. */
  public static String write(Input input, Catalog catalog, Progress progress) {
    try {
      progress.update("Looking for joins and hierarchies", 0);
      return new CubeInference(input, catalog).write();
    } catch (Database.Refusal e) {
      throw new InputException("Cannot look at the tables: " + e.brief(), e);
    } finally {
      progress.update("Looking for joins and hierarchies", 1);
    }
  }

  private boolean inWorkload(String name) {
    return input.words().containsKey(Words.fold(name));
  }

  private Table fact() {
    if (rows.values().stream().allMatch(count -> count == 0)) {
      throw new InputException(
          rows.size() == 1
              ? catalog.tables().get(0).location() + " has no rows."
              : "There is no table with rows.");
    }
    if (input.fact() != null) {
      return Words.choose("table", input.fact(), catalog.tables(), Table::name);
    }
    boolean anyUsed = rows.keySet().stream().anyMatch(table -> inWorkload(table.name()));
    return Collections.max(
        rows.keySet(),
        Comparator.comparingDouble(
            table ->
                (double) requireNonNull(rows.get(table))
                    * (anyUsed ? input.words().getOrDefault(Words.fold(table.name()), 0.0) : 1)));
  }

  private String write() {
    Table fact = fact();
    List<Join> joins = new JoinFinder(catalog, rows, refs, this::inWorkload).from(fact);
    Star star =
        new Star(
            new Cube(
                fact.name(),
                input.folder(),
                input.source(),
                input.driver(),
                List.of(),
                requireNonNull(refs.get(fact)),
                joins,
                new Levels(List.of()),
                List.of()),
            catalog.tables());
    Roles roles = new Roles(star, sample(star), this::inWorkload);
    if (roles.hierarchies.isEmpty() && roles.times.isEmpty()) {
      throw new InputException(
          "No column of "
              + fact.location()
              + " looks like something to group by. Write a cube file that names the dimensions.");
    }
    comment(
        "", "Inferred from the data. Keep the dimensions that your queries group or filter by.");
    line("name: " + CubeWriter.scalar(fact.name()));
    Optional.ofNullable(input.source())
        .ifPresent(
            source -> line("source: " + CubeWriter.scalar(new SourceUrl(source).toString())));
    Optional.ofNullable(input.driver())
        .ifPresent(driver -> line("driver: " + CubeWriter.scalar(driver)));
    line(
        "fact: "
            + CubeWriter.scalar(fact.location())
            + "  # "
            + Words.count(requireNonNull(rows.get(fact)), "row"));
    line(joins.isEmpty() ? "" : "joins:");
    joins.forEach(
        join ->
            line(
                "  "
                    + CubeWriter.scalar(join.name())
                    + ": {table: "
                    + CubeWriter.scalar(join.table().location())
                    + ", keys: {"
                    + join.keys().entrySet().stream()
                        .map(
                            key ->
                                CubeWriter.scalar(key.getKey())
                                    + ": "
                                    + CubeWriter.scalar(key.getValue()))
                        .collect(Collectors.joining(", "))
                    + "}}"));
    dimensions(star, roles);
    line(roles.measures.isEmpty() ? "" : "measures:");
    roles.measures.forEach(
        measure ->
            line(
                "  "
                    + CubeWriter.scalar(measure.name())
                    + ": "
                    + CubeWriter.scalar("sum(" + star.dialect().name(measure.name()) + ")")
                        .replaceFirst("^\"(sum\\(\\w+\\))\"$", "$1")));
    roles.leftOut.forEach(
        (reason, names) -> comment("", "Left out, as " + reason + ": " + String.join(", ", names)));
    catalog.tables().stream()
        .flatMap(table -> table.columns().stream())
        .flatMap(column -> column.doubt().stream())
        .forEach(doubt -> comment("", "Left out: " + doubt));
    catalog.tables().stream()
        .filter(
            table ->
                !table.equals(fact)
                    && star.links().stream().noneMatch(link -> link.table().equals(table)))
        .forEach(table -> comment("", "No join was found to " + table.location() + "."));
    return text.toString();
  }

  private List<ColumnSample> sample(Star star) {
    Dialect dialect = catalog.database().dialect();
    List<ColumnSample> columns =
        Stream.concat(Stream.of(star.fact().name()), star.links().stream().map(Link::name))
            .flatMap(
                alias ->
                    star.table(alias).columns().stream()
                        .filter(column -> column.doubt().isEmpty())
                        .map(
                            column ->
                                new ColumnSample(star.column(alias, column), column.family())))
            .toList();
    List<Expr.Column> values = columns.stream().map(column -> column.column).toList();
    String facts =
        catalog
            .sampled(star.fact(), (double) SAMPLE_ROWS / requireNonNull(rows.get(star.fact())), 1)
            .orElse(
                "(SELECT * FROM "
                    + StarSql.name(star.fact(), dialect)
                    + " LIMIT "
                    + SAMPLE_ROWS
                    + ")");
    if (!values.isEmpty()) {
      catalog
          .database()
          .read(
              new StarSql(star).select(values, Optional.of(facts)),
              row -> IntStream.range(0, row.length).forEach(i -> columns.get(i).add(row[i])));
    }
    return columns;
  }

  private void dimensions(Star star, Roles roles) {
    line("dimensions:  # levels run from finest to coarsest");
    List<String> lines = new ArrayList<>();
    for (ColumnSample time : roles.times) {
      String name = dimensionNames.plain(time.name());
      Stream.of("day", "month", "quarter", "year")
          .forEach(grain -> levelNames.unique(name + "_" + grain));
      lines.add(
          name + ": {time: " + reference(star, time) + ", grains: [day, month, quarter, year]}");
    }
    // One time is kept ahead of the other dimensions, and further times come last.
    int first = Math.min(1, lines.size());
    lines.addAll(
        first,
        roles.hierarchies.stream()
            .map(
                levels ->
                    dimensionNames.plain(
                            levels.get(0).name().replaceFirst("(?i)(?<=.)_(id|key)$", ""))
                        + ": "
                        + levels.stream()
                            .map(level -> level(star, level))
                            .collect(Collectors.joining(", ", "[", "]")))
            .toList());
    long most =
        Math.max(
            MOST_DIMENSIONS,
            first
                + roles.hierarchies.stream()
                    .filter(levels -> levels.stream().anyMatch(level -> inWorkload(level.name())))
                    .count());
    for (int i = 0; i < lines.size(); i++) {
      if (i == most) {
        comment("  ", "More to choose from. Each one at least doubles the views.");
      }
      if (i < most) {
        line("  " + lines.get(i));
      } else {
        comment("  ", lines.get(i));
      }
    }
  }

  private static String reference(Star star, ColumnSample column) {
    return CubeWriter.scalar(
        (column.column.relation().equals(star.fact().name()) ? "" : column.column.relation() + ".")
            + column.name());
  }

  private String level(Star star, ColumnSample column) {
    return levelNames.unique(column.name()).equals(column.name())
        ? reference(star, column)
        : "{name: "
            + levelNames.plain(column.column.relation() + " " + column.name())
            + ", sql: "
            + CubeWriter.scalar(new StarSql(star).write(column.column))
            + "}";
  }

  private void line(String line) {
    text.append(line.isEmpty() ? "" : line + "\n");
  }

  private void comment(String indent, String comment) {
    line(indent + "# " + Words.brief(Grid.printable(comment), 2000));
  }
}
