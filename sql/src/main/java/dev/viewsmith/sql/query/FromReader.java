package dev.viewsmith.sql.query;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.CallReader;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.ExprReader;
import dev.viewsmith.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import org.jspecify.annotations.Nullable;

/**
 * Reads a FROM clause. A subquery that only picks rows and columns is merged into the query around
 * it.
 */
final class FromReader {
  private final SelectReader selects;
  private final Tables tables;
  private final Map<String, SelectReader.Named> named;

  final Scope scope = new Scope();

  /** The aggregate query that the clause consists of, if it is one. */
  @Nullable Select inner;

  FromReader(SelectReader selects, Tables tables, Map<String, SelectReader.Named> named) {
    this.selects = selects;
    this.tables = tables;
    this.named = named;
  }

  void read(PlainSelect select) {
    if (select.getFromItem() == null) {
      throw new Declined("it reads no table");
    }
    List<Join> joins = Objects.requireNonNullElse(select.getJoins(), List.of());
    add(select.getFromItem(), joins.isEmpty());
    joins.forEach(this::join);
  }

  private void join(Join join) {
    String text = join.toString();
    boolean left = text.matches("(?s)LEFT (OUTER )?JOIN .*");
    if (!left
        && !(join.isSimple() && !join.isOuter())
        && !text.matches("(?s)(INNER |CROSS )?JOIN .*")) {
      throw new Declined(
          "views hold the fact table's left joins, and cannot answer its "
              + text.replaceFirst("(?s)(JOIN|APPLY) .*", "$1"));
    }
    List<Select.Item> before = scope.columns(null);
    int tablesBefore = tables.count();
    int conditionsBefore = tables.conditions.size();
    List<Select.Item> columns = add(join.getFromItem(), false);
    List<Expr> on = new ArrayList<>();
    for (Column column : Objects.requireNonNullElse(join.getUsingColumns(), List.<Column>of())) {
      String name = Token.unquote(column.getColumnName());
      Expr right =
          Scope.find(columns, name).orElseThrow(() -> new Declined("there is no column " + name));
      on.add(
          Scope.find(before, name)
              .orElseThrow(() -> new Declined("there is no column " + name))
              .op("=", right));
      scope.hide(right);
    }
    join.getOnExpressions()
        .forEach(
            condition ->
                on.addAll(
                    Functions.checked(new ExprReader(scope::resolve).read(condition)).conjuncts()));
    if (!left) {
      tables.conditions.addAll(on);
    } else if (tables.count() == tablesBefore + 1
        && tables.conditions.size() == conditionsBefore
        && columns.stream().allMatch(item -> item.expr().kind() == Expr.Kind.COLUMN)) {
      tables.leftJoinLast(on);
    } else {
      throw new Declined(
          "it left-joins a subquery that filters or computes, and views hold whole tables");
    }
  }

  private List<Select.Item> add(FromItem item, boolean alone) {
    Alias alias = item.getAlias();
    if (item.getPivot() != null
        || item.getUnPivot() != null
        || item.getSampleClause() != null
        || (alias != null && alias.getAliasColumns() != null)) {
      throw ExprReader.unknown(item);
    }
    String name = "";
    List<Select.Item> columns;
    if (item instanceof net.sf.jsqlparser.schema.Table table) {
      if (!table.toString().equals(table.getFullyQualifiedName() + (alias == null ? "" : alias))) {
        throw ExprReader.unknown(item);
      }
      name = Token.unquote(table.getName());
      SelectReader.Named with = table.getSchemaName() == null ? named.get(Words.fold(name)) : null;
      columns =
          with != null
              ? subquery(with.use(), with.visible(), alone)
              : tables.add(
                  table.getSchemaName() == null ? null : Token.unquote(table.getSchemaName()),
                  name);
    } else if (item instanceof ParenthesedSelect select
        && select.getClass().equals(ParenthesedSelect.class)) {
      columns = subquery(select, named, alone);
    } else {
      throw ExprReader.unknown(item);
    }
    scope.add(alias == null ? name : Token.unquote(alias.getName()), columns);
    return columns;
  }

  private List<Select.Item> subquery(
      ParenthesedSelect node, Map<String, SelectReader.Named> visible, boolean alone) {
    Select select = selects.read(node, visible);
    if (!select.aggregates() && !select.distinct() && select.inner() == null) {
      if (!select.tail().isEmpty()
          || select.items().stream().anyMatch(item -> CallReader.hasWindow(item.expr()))) {
        throw new Declined("its subquery limits or ranks single rows, which views do not hold");
      }
      tables.conditions.addAll(select.where());
      return select.items();
    }
    if (!alone) {
      throw new Declined(
          "it joins a subquery that aggregates; viewsmith can rewrite that subquery by itself");
    }
    inner = select;
    return IntStream.range(0, select.items().size())
        .mapToObj(
            i ->
                new Select.Item(
                    Expr.column(Select.INNER, String.valueOf(i)), select.items().get(i).alias()))
        .toList();
  }
}
