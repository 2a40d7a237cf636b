package dev.viewsmith.sql;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.export.Scripts;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.rewrite.Need;
import dev.viewsmith.sql.rewrite.Offer;
import dev.viewsmith.sql.rewrite.Reading;
import dev.viewsmith.sql.rewrite.Rewriter;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import dev.viewsmith.sql.write.StarSql;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A cube over an engine's tables, with views that the exported script has built there. The cube is
 * given by lines such as these:
 *
 * <pre>
 * fact sales
 * join stores stores store id
 * levels store stores.region
 * level band floor(qty / 5)
 * time sold ts day,month Europe/Paris
 * view store,sold_month
 * </pre>
 */
public final class Warehouse {
  private final Engine engine;
  private final Set<String> lossy = new TreeSet<>();
  private final List<List<String>> named = new ArrayList<>();
  private Star star;

  public Warehouse(Engine engine, List<String> lines) {
    this.engine = engine;
    String fact = "";
    List<Join> joins = new ArrayList<>();
    List<TableRef> others = new ArrayList<>();
    List<Dimension> dimensions = new ArrayList<>();
    for (String line : lines) {
      List<String> words = List.of(line.split(" ", -1));
      switch (words.get(0)) {
        case "fact" -> fact = words.get(1);
        case "join" ->
            joins.add(
                new Join(
                    words.get(1),
                    TableRef.of(words.get(2)),
                    Map.of(words.get(3), words.get(4)),
                    words.size() > 5 ? line.split(" ", 6)[5] : null));
        case "other" -> others.add(TableRef.of(words.get(1)));
        case "levels" ->
            dimensions.add(
                new Dimension(
                    words.get(1),
                    List.of(
                        words.stream()
                            .skip(1)
                            .<Level>map(
                                column ->
                                    new Level.OfColumn(
                                        column.substring(column.indexOf('.') + 1), column))
                            .toList())));
        case "level" -> dimensions.add(expression(words.get(1), line.split(" ", 3)[2]));
        case "time" ->
            dimensions.add(
                Dimension.ofTime(
                    words.get(1),
                    words.get(2),
                    Stream.of(words.get(3).split(",", -1))
                        .map(grain -> Grain.valueOf(grain.toUpperCase(Locale.ROOT)))
                        .toList(),
                    words.size() > 4 ? words.get(4) : null));
        case "view" ->
            named.add(words.size() == 1 ? List.of() : List.of(words.get(1).split(",", -1)));
        default -> throw new IllegalArgumentException(line);
      }
    }
    Cube cube =
        new Cube(
            "v",
            Path.of(""),
            engine.source(),
            null,
            List.of(),
            TableRef.of(fact),
            joins,
            new Levels(dimensions),
            List.of(),
            others);
    List<Table> tables =
        cube.tables().stream()
            .map(table -> engine.table(table.location()))
            .map(table -> engine.source() == null ? asCopy(table) : table)
            .toList();
    star =
        new Star(
                cube,
                tables,
                engine.source() == null
                    ? EngineNotes.NONE
                    : engine.dialect().notes(tables.get(0), engine))
            .in(engine.dialect());
    StarSql sql = new StarSql(star);
    for (Link link : star.links()) {
      if (!engine
          .run(
              sql.select(List.of(link.matched()), Optional.empty())
                  + " WHERE NOT ("
                  + sql.write(link.matched())
                  + ") LIMIT 1")
          .rows()
          .isEmpty()) {
        lossy.add(link.name());
      }
      dimensions.add(
          expression(
              link.name() + "_matched",
              SqlWriter.quoting(Dialects.of(cube)).write(link.matched())));
    }
    star = star.withLevels(new Levels(dimensions));
  }

  /** A cube with no source knows its columns by their portable types alone. */
  public static Table asCopy(Table table) {
    return new Table(
        table.location(),
        table.schema(),
        table.name(),
        table.columns().stream()
            .map(column -> new TableColumn(column.name(), column.type(), null))
            .toList(),
        List.of());
  }

  private static Dimension expression(String name, String sql) {
    return new Dimension(name, List.of(List.of(new Level.OfSql(name, sql))));
  }

  /**
   * Builds the named views, and those that the first few SELECTs of a log need. Each stores all the
   * log's aggregates that the engine can compute.
   */
  public Rewriter build(List<String> log, int tailored) {
    List<Reading.Read> reads =
        log.stream().flatMap(sql -> Reading.of(star, sql).reads().stream()).toList();
    noteTypes(
        Stream.concat(
                star.levels().stream(),
                reads.stream()
                    .filter(read -> read.block() != null)
                    .flatMap(read -> read.block().aggregatedValues().stream()))
            .distinct()
            .toList());
    Offer offer = Offer.ofAll(star, lossy, Set.of(), part -> true);
    List<Need> needs =
        reads.stream()
            .map(read -> Need.of(offer, read))
            .filter(need -> need.view() != null)
            .toList();
    Levels levels = star.cube().levels();
    Names columns = new Names(ViewSet.levelColumns(levels));
    List<ViewSet.Stored> stored =
        Stream.concat(
                Stream.of(Exprs.COUNT_ROWS),
                needs.stream().flatMap(need -> need.aggregates().stream()))
            .distinct()
            .map(
                part ->
                    new ViewSet.Stored(
                        columns.plain(
                            part.equals(Exprs.COUNT_ROWS) ? "row count" : SqlWriter.describe(part)),
                        part))
            .toList();
    List<View> chosen =
        Stream.concat(
                named.stream().map(levels::view), needs.stream().map(Need::view).limit(tailored))
            .distinct()
            .sorted()
            .toList();
    Names names = new Names(List.of());
    Map<View, String> nameOf =
        chosen.stream()
            .collect(
                Collectors.toMap(
                    view -> view,
                    view -> names.plain((view.isTotal() ? "" : "by ") + levels.label(view))));
    // A view with fewer levels is taken to be the smaller, so that every engine picks the same.
    ViewSet views =
        new ViewSet(
            star,
            lossy,
            chosen.stream()
                .map(
                    view ->
                        new ViewSet.Built(
                            nameOf.get(view),
                            view,
                            view.size(),
                            stored,
                            chosen.stream()
                                .filter(other -> !other.equals(view) && other.answers(view))
                                .findFirst()
                                .map(nameOf::get)
                                .orElse(null)))
                .toList());
    Scripts scripts = new Scripts(views, view -> List.of());
    engine.run(scripts.text(scripts.statements(Scripts.Kind.CREATE), Scripts.Kind.CREATE));
    return new Rewriter(views, engine);
  }

  private void noteTypes(List<Expr> values) {
    List<Expr> unknown =
        values.stream()
            .filter(value -> star.isHome() && !star.typing().typeOf(value).isKnown())
            .toList();
    if (!unknown.isEmpty()) {
      StarSql sql = new StarSql(star);
      List<ExactType> types =
          engine.dialect().types(sql.groupBy(unknown, 0), unknown.size(), engine);
      star =
          star.withNotes(
              star.notes()
                  .withTypes(
                      IntStream.range(0, types.size())
                          .boxed()
                          .collect(Collectors.toMap(i -> sql.write(unknown.get(i)), types::get))));
    }
  }
}
