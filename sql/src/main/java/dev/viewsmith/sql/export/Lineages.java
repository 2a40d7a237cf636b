package dev.viewsmith.sql.export;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Tells which columns of the tables stand behind the relations that an export makes. */
record Lineages(ViewSet views, SqlWriter sql) {
  /** Returns the star's tables, the facts first. */
  List<String> tables() {
    Star star = views.star();
    return Stream.concat(Stream.of(star.fact()), star.tables().stream())
        .map(table -> sql.write(star.relation(table)))
        .distinct()
        .toList();
  }

  Ddl.Lineage of(List<ViewSet.Built> some) {
    Map<String, Map<String, Set<String>>> rows = new LinkedHashMap<>();
    Map<String, List<Expr>> stored = new LinkedHashMap<>();
    for (ViewSet.Built view : some) {
      rows.put(sql.write(views.relation(view.name())), reads(levels(view.levels())));
      view.stored().stream()
          .filter(column -> !column.aggregate().columns().isEmpty())
          .forEach(
              column ->
                  stored
                      .computeIfAbsent(column.name(), unused -> new ArrayList<>())
                      .add(column.aggregate()));
    }
    Map<String, Map<String, Set<String>>> columns = new LinkedHashMap<>();
    stored.forEach((name, aggregates) -> columns.put(name, reads(aggregates)));
    return new Ddl.Lineage(rows, columns);
  }

  /**
   * Returns the lineage of relations that may be read only whole, each with the levels that it
   * holds a measure by.
   */
  Ddl.Lineage of(Map<Relation.Named, View> relations, Expr measure) {
    Map<String, Map<String, Set<String>>> rows = new LinkedHashMap<>();
    relations.forEach(
        (relation, levels) ->
            rows.put(
                sql.write(relation),
                reads(Stream.concat(levels(levels).stream(), Stream.of(measure)).toList())));
    return new Ddl.Lineage(rows, Map.of());
  }

  private List<Expr> levels(View view) {
    return Arrays.stream(view.levels()).mapToObj(views.star().levels()::get).toList();
  }

  /** The keys of the joins count too, and so do the facts where no column of theirs is read. */
  private Map<String, Set<String>> reads(List<Expr> values) {
    Star star = views.star();
    List<Expr> all = new ArrayList<>(values);
    star.linksFor(values).forEach(link -> all.addAll(link.on()));
    Map<String, Set<String>> reads = new LinkedHashMap<>();
    reads.put(sql.write(star.relation(star.fact())), new TreeSet<>());
    for (Expr.Column column : Exprs.find(all, Expr.Column.class)) {
      reads
          .computeIfAbsent(
              sql.write(star.relation(star.table(column.relation()))), unused -> new TreeSet<>())
          .add(column.name());
    }
    return reads;
  }
}
