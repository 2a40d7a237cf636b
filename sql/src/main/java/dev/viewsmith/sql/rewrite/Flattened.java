package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.bind.Block;
import dev.viewsmith.sql.bind.Bound;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.parse.Syntax;
import dev.viewsmith.sql.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A SELECT, with the subqueries that only pick its rows merged into it, before any star is looked
 * for in it.
 *
 * @param tables the described tables among its sources, by their aliases
 * @param limited whether its statement returns only its first few rows
 */
public record Flattened(Select select, Map<String, Table> tables, boolean limited) {
  /** Returns those of a statement that views might answer, whatever their tables are. */
  public static List<Flattened> all(Star star, String sql) {
    try {
      Bound bound = Bound.of(star, sql);
      boolean namesClash = Merging.namesClash(bound);
      return bound.blocks().stream()
          .filter(block -> block.select().aggregates() || block.select().distinct())
          .flatMap(block -> of(star, new Merging(star, namesClash), block).stream())
          .toList();
    } catch (Declined | StackOverflowError e) {
      return List.of();
    }
  }

  private static Optional<Flattened> of(Star star, Merging merging, Block block) {
    try {
      Flattened flat = of(merging.flatten(block), merging.inputs);
      return flat.tables.isEmpty() || Reading.fault(star, block, flat.select).isPresent()
          ? Optional.empty()
          : Optional.of(flat);
    } catch (Declined e) {
      return Optional.empty();
    }
  }

  static Flattened of(Select select, Map<String, Input> inputs) {
    Map<String, Table> tables = new LinkedHashMap<>();
    for (Select.Source source : select.from()) {
      if (inputs.get(source.alias()) instanceof Input.OfTable input) {
        tables.put(source.alias(), input.table());
      }
    }
    return new Flattened(select, tables, false);
  }

  /** Returns a SELECT of a statement as it is written. */
  static Flattened of(Block block, Bound bound) {
    Syntax.Query query = bound.syntax().query();
    return new Flattened(
        block.select(),
        of(block.select(), block.inputs()).tables,
        query.limit() != null
            && query.body() instanceof Syntax.Core core
            && core.span().equals(block.span()));
  }
}
