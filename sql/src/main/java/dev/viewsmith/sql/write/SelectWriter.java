package dev.viewsmith.sql.write;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Lays a SELECT out: a line for each clause, and for each item or condition where they are long.
 */
record SelectWriter(SqlWriter sql, String margin) {
  private static final String STEP = "  ";

  /** A clause that is longer than this is broken into lines. */
  private static final int WIDTH = 72;

  String write(Select select) {
    List<String> lines = new ArrayList<>();
    List<String> items = select.items().stream().map(this::item).toList();
    lines.add(
        (select.distinct() ? "SELECT DISTINCT" : "SELECT")
            + (fits(items)
                ? " " + String.join(", ", items)
                : indented() + String.join("," + indented(), items)));
    if (!select.from().isEmpty()) {
      lines.add("FROM " + sources(select.from()));
    }
    if (!select.where().isEmpty()) {
      lines.add("WHERE " + conditions(select.where()));
    }
    if (!select.groups().isEmpty()) {
      lines.add(
          "GROUP BY "
              + sql.list(
                  Exprs.map(
                      select.groups(),
                      key -> key instanceof Expr.Column ? key : ordinal(select, key))));
    }
    if (select.having() != null) {
      lines.add("HAVING " + conditions(select.having().conjuncts()));
    }
    if (select.qualify() != null) {
      lines.add("QUALIFY " + conditions(select.qualify().conjuncts()));
    }
    if (!select.order().isEmpty()) {
      lines.add(
          select.order().stream()
              .map(sort -> sql.sort(sort.withKey(ordinal(select, sort.key()))))
              .collect(Collectors.joining(", ", "ORDER BY ", "")));
    }
    return String.join("\n" + margin, lines);
  }

  /** A key is written by its position where it has one, which is the only way for a constant. */
  private static Expr ordinal(Select select, Expr key) {
    int position = select.values().indexOf(key);
    if (position < 0 && (key instanceof Expr.Literal || key.number().isPresent())) {
      throw new Declined(
          Cause.GROUPING, "it groups or sorts by a constant that it does not return");
    }
    return position < 0 ? key : Exprs.number(position + 1L);
  }

  private String item(Select.Item item) {
    boolean named =
        item.name() == null
            || (item.value() instanceof Expr.Column column && column.name().equals(item.name()));
    return sql.write(item.value()) + (named ? "" : " AS " + sql.name(requireNonNull(item.name())));
  }

  private String indented() {
    return "\n" + margin + STEP;
  }

  private static boolean fits(List<String> pieces) {
    return pieces.stream().mapToInt(piece -> piece.length() + 2).sum() <= WIDTH;
  }

  private String conditions(List<Expr> conditions) {
    if (conditions.size() == 1) {
      return sql.write(conditions.get(0));
    }
    List<String> pieces =
        conditions.stream()
            .flatMap(each -> each.conjuncts().stream())
            .map(this::condition)
            .toList();
    return String.join((fits(pieces) ? " " : indented()) + "AND ", pieces);
  }

  private String condition(Expr condition) {
    String line = sql.condition(condition);
    return !condition.is(Operator.OR) || line.length() <= WIDTH
        ? line
        : condition.args().stream()
            .map(sql::condition)
            .collect(Collectors.joining(indented() + STEP + "OR ", "(", ")"));
  }

  String sources(List<Select.Source> from) {
    StringBuilder text = new StringBuilder(aliased(from.get(0)));
    for (Select.Source source : from.subList(1, from.size())) {
      boolean cross = source.on().isEmpty() && !source.left();
      text.append("\n")
          .append(margin)
          .append(source.left() ? "LEFT JOIN " : cross ? "CROSS JOIN " : "JOIN ")
          .append(aliased(source));
      if (!cross) {
        text.append(" ON ")
            .append(conditions(source.on().isEmpty() ? List.of(Exprs.TRUE) : source.on()));
      }
    }
    return text.toString();
  }

  private String aliased(Select.Source source) {
    String relation = relation(source.relation());
    return source.alias().isEmpty() || relation.equals(sql.name(source.alias()))
        ? relation
        : relation + " AS " + sql.name(source.alias());
  }

  private String relation(Relation relation) {
    if (relation instanceof Relation.Named named) {
      return sql.write(named);
    }
    if (relation instanceof Relation.Written written) {
      return "(" + sql.written(written.span()) + ")";
    }
    Relation.Derived derived = (Relation.Derived) relation;
    SelectWriter inner = new SelectWriter(sql, margin + STEP);
    String with =
        derived.with().entrySet().stream()
            .map(
                query ->
                    sql.name(query.getKey())
                        + " AS "
                        + inner.relation(Relation.Derived.of(query.getValue())))
            .collect(Collectors.joining(", "));
    return "("
        + indented()
        + (with.isEmpty() ? "" : "WITH " + with + indented())
        + derived.branches().stream()
            .map(inner::write)
            .collect(Collectors.joining(indented() + "UNION ALL" + indented()))
        + "\n"
        + margin
        + ")";
  }
}
