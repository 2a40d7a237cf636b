package dev.viewsmith.sql.query;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.CallReader;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.ExprReader;
import dev.viewsmith.sql.SqlParser;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.SelectItem;
import net.sf.jsqlparser.statement.select.WithItem;
import org.jspecify.annotations.Nullable;

/** Reads a statement as an aggregate query over the star, or declines it with the reason. */
public final class SelectReader {
  private static final Pattern TAIL =
      Pattern.compile(
          "( LIMIT (\\d+|ALL|\\$\\d+|\\?))?( OFFSET (\\d+|\\$\\d+|\\?)( ROWS?)?)?( FETCH"
              + " (FIRST|NEXT) (\\d+|\\$\\d+) ROWS? ONLY)?");

  /** A query that WITH names, and the named queries that it can see. */
  record Named(ParenthesedSelect select, Map<String, Named> visible, AtomicBoolean used) {
    ParenthesedSelect use() {
      used.set(true);
      return select;
    }
  }

  private final Tables tables;
  private final List<Named> allNamed = new ArrayList<>();

  private SelectReader(Star star) {
    tables = new Tables(star);
  }

  public static Select read(Star star, String sql) {
    if (!isQuery(sql)
        || !(SqlParser.statement(sql) instanceof net.sf.jsqlparser.statement.select.Select node)) {
      throw new Declined("it is not a query");
    }
    SelectReader reader = new SelectReader(star);
    Select select = reader.read(node, Map.of());
    if (reader.allNamed.stream().anyMatch(named -> !named.used().get())) {
      throw new Declined("it has a WITH query that it does not use");
    }
    Select innermost = select.innermost();
    reader.tables.conditions.addAll(innermost.where());
    reader.tables.match();
    if (!innermost.aggregates() && !innermost.distinct()) {
      throw new Declined("it returns single rows, and views hold only groups");
    }
    boolean hidden =
        Token.split(sql).stream().anyMatch(token -> token.type() == Token.Type.PARAMETER);
    return reader.resolve(
        select,
        hidden
            ? "it has parameters in place of constants, so no rewrite of it can run"
            : reader.tables.caveat);
  }

  /** Returns whether a statement starts as a query does. */
  public static boolean isQuery(String sql) {
    return sql.length() > SqlParser.MOST_CHARACTERS
        || Token.split(sql).stream()
            .filter(token -> !token.is("("))
            .findFirst()
            .filter(token -> token.is("select") || token.is("with"))
            .isPresent();
  }

  private Select resolve(Select select, @Nullable String caveat) {
    Select inner = select.inner();
    return new Select(
        select.distinct(),
        select.items().stream()
            .map(item -> new Select.Item(tables.resolve(item.expr()), item.alias()))
            .toList(),
        inner == null ? tables.matched : Set.of(),
        inner == null ? tables.conditions : select.where(),
        select.grouped(),
        select.groups().stream().map(tables::resolve).toList(),
        select.having() == null ? null : tables.resolve(select.having()),
        select.order().stream()
            .map(sort -> new Select.Sort(tables.resolve(sort.key()), sort.direction()))
            .toList(),
        select.tail(),
        inner == null ? null : resolve(inner, null),
        caveat);
  }

  Select read(net.sf.jsqlparser.statement.select.Select node, Map<String, Named> outer) {
    Map<String, Named> named = new HashMap<>(outer);
    for (WithItem<?> with :
        Objects.requireNonNullElse(node.getWithItemsList(), List.<WithItem<?>>of())) {
      if (with.isRecursive()
          || with.getWithItemList() != null
          || !(with.getParenthesedStatement() instanceof ParenthesedSelect select)) {
        throw ExprReader.unknown(with);
      }
      allNamed.add(new Named(select, Map.copyOf(named), new AtomicBoolean()));
      named.put(Words.fold(Token.unquote(with.getAliasName())), allNamed.get(allNamed.size() - 1));
    }
    if (node instanceof ParenthesedSelect wrapped
        && wrapped.getOrderByElements() == null
        && tail(wrapped).isEmpty()) {
      return read(wrapped.getSelect(), named);
    }
    if (!(node instanceof PlainSelect select)) {
      throw new Declined("it combines several queries; viewsmith can rewrite each by itself");
    }
    checkClauses(select);
    FromReader from = new FromReader(this, tables, named);
    from.read(select);
    return clauses(select, from.scope, from.inner);
  }

  /** A copy with the known clauses alone has the same text only if there are no others. */
  private static void checkClauses(PlainSelect select) {
    PlainSelect known = new PlainSelect();
    known.setWithItemsList(select.getWithItemsList());
    known.setDistinct(
        select.getDistinct() != null && select.getDistinct().toString().equals("DISTINCT")
            ? select.getDistinct()
            : null);
    known.setSelectItems(select.getSelectItems());
    known.setFromItem(select.getFromItem());
    known.setJoins(select.getJoins());
    known.setWhere(select.getWhere());
    known.setGroupByElement(select.getGroupBy());
    known.setHaving(select.getHaving());
    known.setOrderByElements(select.getOrderByElements());
    if (!(known + tail(select)).equals(select.toString())
        || !TAIL.matcher(tail(select)).matches()) {
      throw new Declined("it has a clause that viewsmith does not know");
    }
  }

  private static String tail(net.sf.jsqlparser.statement.select.Select select) {
    return Stream.of(select.getLimit(), select.getOffset(), select.getFetch())
        .filter(Objects::nonNull)
        .map(Object::toString)
        .collect(Collectors.joining());
  }

  private Select clauses(PlainSelect select, Scope scope, @Nullable Select inner) {
    ExprReader inputs = new ExprReader(scope::resolve);
    List<Select.Item> items =
        select.getSelectItems().stream()
            .flatMap(item -> items(item, scope, inputs).stream())
            .toList();
    List<Expr> where =
        select.getWhere() == null
            ? List.of()
            : Functions.checked(inputs.read(select.getWhere())).conjuncts();
    List<Expr> groups =
        select.getGroupBy() == null
            ? List.of()
            : groups(
                select.getGroupBy(),
                new ExprReader((table, name) -> scope.resolve(table, name, items)),
                items);
    ExprReader late =
        new ExprReader(
            (table, name) -> {
              Expr column = scope.resolve(table, name, items);
              if (table == null
                  && groups.contains(column)
                  && !Scope.find(items, name).orElse(column).equals(column)) {
                throw new Declined(
                    "the name "
                        + name
                        + " is both a column and an alias, and engines differ on which it means");
              }
              return column;
            });
    List<Select.Sort> order =
        Objects.requireNonNullElse(select.getOrderByElements(), List.<OrderByElement>of()).stream()
            .map(
                key ->
                    new Select.Sort(
                        sortKey(key.getExpression(), late, items), CallReader.direction(key)))
            .toList();
    return new Select(
        select.getDistinct() != null,
        items,
        Set.of(),
        where,
        select.getGroupBy() != null,
        groups,
        select.getHaving() == null ? null : Functions.checked(late.read(select.getHaving())),
        order,
        tail(select),
        inner,
        null);
  }

  private static List<Select.Item> items(SelectItem<?> item, Scope scope, ExprReader reader) {
    Expression node = item.getExpression();
    if (node instanceof AllColumns all) {
      if (!all.toString().endsWith("*")) {
        throw ExprReader.unknown(all);
      }
      return scope.columns(
          all instanceof AllTableColumns some ? Token.unquote(some.getTable().getName()) : null);
    }
    Expr expr = Functions.checked(reader.read(node));
    if (item.getAlias() != null) {
      return List.of(new Select.Item(expr, Token.unquote(item.getAlias().getName())));
    }
    // A column keeps the name that its table or subquery gives it.
    return List.of(
        new Select.Item(
            expr,
            node instanceof Column column && !expr.kind().equals(Expr.Kind.LITERAL)
                ? scope.columns(null).stream()
                    .map(Select.Item::alias)
                    .filter(
                        name ->
                            name != null
                                && name.equalsIgnoreCase(Token.unquote(column.getColumnName())))
                    .findFirst()
                    .orElse(Token.unquote(column.getColumnName()))
                : null));
  }

  private static Optional<Expr> ordinal(Expression node, List<Select.Item> items) {
    if (!(node instanceof LongValue number)) {
      return Optional.empty();
    }
    if (number.getStringValue().length() > 4
        || number.getValue() < 1
        || number.getValue() > items.size()) {
      throw new Declined("it has no column number " + number);
    }
    return Optional.of(items.get((int) number.getValue() - 1).expr());
  }

  private static Expr sortKey(Expression node, ExprReader reader, List<Select.Item> items) {
    return ordinal(node, items)
        .or(
            () ->
                node instanceof Column column && column.getTable() == null
                    ? Scope.find(items, Token.unquote(column.getColumnName()))
                    : Optional.empty())
        .orElseGet(() -> Functions.checked(reader.read(node)));
  }

  private static List<Expr> groups(
      GroupByElement clause, ExprReader reader, List<Select.Item> items) {
    List<Expression> nodes =
        clause.getGroupByExpressionList() == null
            ? List.of()
            : List.copyOf(clause.getGroupByExpressionList());
    if (clause.toString().strip().equals("GROUP BY ALL")) {
      return items.stream()
          .map(Select.Item::expr)
          .filter(
              expr ->
                  !expr.contains(Expr.Kind.AGGREGATE)
                      && !CallReader.hasWindow(expr)
                      && expr.contains(Expr.Kind.COLUMN))
          .toList();
    }
    if (clause.isMysqlWithRollup() || clause.toString().matches("(?s).* (ASC|DESC)\\b.*")) {
      throw ExprReader.unknown(clause);
    }
    List<Expr> groups = new ArrayList<>();
    for (Expression node : nodes) {
      Expr key = ordinal(node, items).orElseGet(() -> reader.read(node));
      boolean set = key.is(Expr.Kind.CALL, "rollup") || key.is(Expr.Kind.CALL, "cube");
      groups.add(
          set
              ? Expr.form(
                  key.name().toUpperCase(Locale.ROOT)
                      + " ("
                      + ExprReader.holes(key.args().size())
                      + ")",
                  key.args())
              : key);
    }
    if (clause.getGroupingSets() != null && !clause.getGroupingSets().isEmpty()) {
      List<Expr> sets =
          clause.getGroupingSets().stream()
              .map(set -> ExprReader.tuple(reader.readAll(set)))
              .toList();
      groups.add(Expr.form("GROUPING SETS (" + ExprReader.holes(sets.size()) + ")", sets));
    }
    groups.forEach(Functions::checked);
    return groups;
  }

  /** Returns a query without its LIMIT and OFFSET. */
  public static String withoutLimit(String sql) {
    return Token.split(sql).stream()
        .map(token -> (token.spaced() ? " " : "") + token.text())
        .collect(Collectors.joining())
        .replaceFirst(
            "(?i)( limit \\w+| offset \\d+( rows?)?| fetch (first|next) \\d+ rows? only)+$", "");
  }
}
