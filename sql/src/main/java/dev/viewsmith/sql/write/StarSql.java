package dev.viewsmith.sql.write;

import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The queries on a star's own tables with which viewsmith measures it. */
public record StarSql(Star star) {
  /** Returns a table's name, with as much of its schema as is known. */
  public static String name(Table table, Dialect dialect) {
    return SqlWriter.quoting(dialect).write(table.relation());
  }

  public String write(Expr expr) {
    return SqlWriter.quoting(star.dialect()).write(expr);
  }

  /** Returns what follows FROM in a query for some expressions. */
  public String from(Collection<? extends Expr> expressions) {
    return from(expressions, Optional.empty());
  }

  /** The same, where other SQL may stand for the fact table. */
  public String from(Collection<? extends Expr> expressions, Optional<String> facts) {
    List<Select.Source> sources = new ArrayList<>(star.from(expressions));
    // A join may read the fact table too, and must read all of it.
    Relation.Named standIn = new Relation.Named(List.of());
    facts.ifPresent(unused -> sources.set(0, Select.Source.of(standIn, star.fact().name())));
    return SqlWriter.quoting(star.dialect())
        .replacing(table -> facts.filter(unused -> table.equals(standIn)))
        .write(sources);
  }

  /** Returns a query for some values of every row, where other SQL may stand for the fact table. */
  public String select(List<? extends Expr> values, Optional<String> facts) {
    return "SELECT "
        + SqlWriter.quoting(star.dialect()).list(values)
        + " FROM "
        + from(values, facts);
  }

  /**
   * Returns a query for some values, grouped by the first few. Its columns are c0, c1 and so on.
   */
  public String groupBy(List<? extends Expr> values, int keys) {
    List<Select.Item> items =
        IntStream.range(0, values.size())
            .mapToObj(i -> new Select.Item(values.get(i), "c" + i))
            .toList();
    return SqlWriter.quoting(star.dialect())
        .write(
            Select.of(items, star.from(values), List.of(), List.copyOf(values.subList(0, keys))));
  }
}
