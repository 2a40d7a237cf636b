package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Block;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Syntax;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Gives a rewrite's columns the names that the engine gives the original's. */
public record ResultNames(Dialect dialect, Syntax syntax, Catalogs engine) {
  /** Returns a SELECT with a name for each item, where anything can see those names. */
  public Select give(Block block, Select select) {
    List<Select.Item> items = new ArrayList<>(select.items());
    for (int i = 0; block.named() && i < items.size(); i++) {
      if (items.get(i).name() == null) {
        items.set(i, new Select.Item(items.get(i).value(), of(block.itemSpans().get(i))));
      }
    }
    return select.withItems(items);
  }

  /**
   * Drops each alias that an operation would get anyway, since some clients take a "?column?" for
   * parameters.
   */
  Select withoutNeedless(Select select) {
    return select.withItems(
        select.items().stream()
            .map(
                item ->
                    item.value() instanceof Expr.Operation
                            && item.name() != null
                            && item.name().contains("?")
                            && dialect
                                .columnName(item.value(), unused -> Optional.empty())
                                .filter(item.name()::equals)
                                .isPresent()
                        ? new Select.Item(item.value(), null)
                        : item)
            .toList());
  }

  /**
   * Returns the name of a column that has no alias. An engine numbers each {@code ?} within the
   * whole statement.
   */
  String of(Span item) {
    StringBuilder text = new StringBuilder(item.in(syntax.text()));
    syntax.parameters().entrySet().stream()
        .filter(
            parameter ->
                item.contains(parameter.getKey())
                    && parameter.getValue().style() == Expr.Parameter.Style.POSITIONAL)
        .sorted(Comparator.comparingInt(parameter -> -parameter.getKey().start()))
        .forEach(
            parameter ->
                text.replace(
                    parameter.getKey().start() - item.start(),
                    parameter.getKey().end() - item.start(),
                    " $" + parameter.getValue().name() + " "));
    return (dialect.has(Dialect.Habit.NAMES_BY_TEXT)
            ? dialect.nameByText(text.toString(), engine)
            : Optional.<String>empty())
        .orElseThrow(
            () ->
                new Declined(
                    Cause.UNNAMED_COLUMN,
                    "viewsmith cannot tell what the engine calls the column "
                        + Words.brief(item.in(syntax.text()), 40),
                    item));
  }
}
