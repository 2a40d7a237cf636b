package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Frame;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Prints a tree with every grouping shown, in no engine's SQL. What is unread is {@code ?(...)}.
 */
final class Outline {
  private final Function<Span, String> subqueries;

  private Outline(Function<Span, String> subqueries) {
    this.subqueries = subqueries;
  }

  /** Returns an expression's outline, or the cause for which it is declined. */
  static String ofExpression(String sql, Dialect dialect) {
    try {
      return new Outline(span -> span.in(sql)).of(Parser.expression(sql, dialect));
    } catch (Declined declined) {
      return declined.decline().cause().name();
    }
  }

  /** Returns a statement's outline, or the cause for which it is declined. */
  static String ofStatement(String sql, Dialect dialect) {
    try {
      return new Outline(span -> span.in(sql)).of(Parser.statement(sql, dialect).query(), sql);
    } catch (Declined declined) {
      return declined.decline().cause().name();
    }
  }

  private static <T> String list(List<? extends T> items, Function<T, String> print) {
    return items.stream().map(print).collect(Collectors.joining(", "));
  }

  private static String path(List<Identifier> parts) {
    return parts.stream()
        .map(part -> part.quoted() ? '"' + part.text() + '"' : part.text())
        .collect(Collectors.joining("."));
  }

  private static String clause(String name, String content) {
    return content.isEmpty() ? "" : " " + name + "[" + content + "]";
  }

  private String all(List<? extends Expr> exprs) {
    return list(exprs, (Expr expr) -> of(expr));
  }

  private String sorts(List<Sort> order) {
    return clause(
        "order",
        list(
            order,
            (Sort sort) ->
                of(sort.key())
                    + (sort.descending() ? " desc" : "")
                    + (sort.nulls() == Sort.Nulls.DEFAULT ? "" : " " + sort.nulls())));
  }

  private String bound(Frame.Bound bound) {
    return (of(bound.offset()) + " " + bound.side()).strip();
  }

  private String of(@Nullable Expr expr) {
    if (expr == null) {
      return "";
    } else if (expr instanceof Expr.Name name) {
      return path(name.parts());
    } else if (expr instanceof Expr.Literal literal) {
      return literal.text().map(text -> "'" + text + "'").orElse(literal.value());
    } else if (expr instanceof Expr.Parameter parameter) {
      return parameter.style() + ":" + parameter.name();
    } else if (expr instanceof Expr.Subquery query) {
      return query.kind() + "{" + subqueries.apply(query.span()) + "}";
    } else if (expr instanceof Expr.Session) {
      return expr.toString();
    } else if (expr instanceof Expr.Aggregate call) {
      return call.name()
          + "<"
          + (call.distinct() ? "distinct " : "")
          + all(call.values())
          + ">"
          + clause("filter", of(call.filter()));
    } else if (expr instanceof Expr.Window window) {
      Frame frame = window.frame();
      return of(window.function())
          + " over"
          + clause("partition", all(window.partition()))
          + sorts(window.order())
          + (frame == null
              ? ""
              : clause(frame.unit().name(), bound(frame.start()) + ", " + bound(frame.end())));
    }
    return head(expr) + "(" + all(expr.args()) + ")";
  }

  private static String head(Expr expr) {
    if (expr instanceof Expr.Operation operation) {
      return operation.operator().name();
    } else if (expr instanceof Expr.Call call) {
      return call.name();
    } else if (expr instanceof Expr.Cast cast) {
      return (cast.lenient() ? "try " : "") + Keywords.lower(Dialects.POSTGRES.type(cast.type()));
    } else if (expr instanceof Expr.Interval interval) {
      return "INTERVAL:" + interval.unit();
    } else if (expr instanceof Expr.Extract extract) {
      return "EXTRACT:" + extract.field();
    } else if (expr instanceof Expr.Quantified test) {
      return test.operator() + (test.all() ? ":ALL" : ":ANY");
    } else if (expr instanceof Expr.Grouping grouping) {
      return grouping.kind().name();
    }
    return expr instanceof Expr.Unread ? "?" : expr.getClass().getSimpleName();
  }

  private String of(Syntax.Body body, String sql) {
    if (body instanceof Syntax.Query query) {
      String with =
          clause(
              query.recursive() ? "recursive" : "with",
              list(
                  query.with(),
                  (Syntax.With each) ->
                      alias(new Syntax.Alias(each.name(), each.columns())).strip()
                          + " "
                          + of(each.query(), sql)));
      return "{"
          + (with + " " + of(query.body(), sql)).strip()
          + sorts(query.order())
          + clause("limit", query.limit() == null ? "" : query.limit().in(sql))
          + "}";
    } else if (body instanceof Syntax.Combined combined) {
      return (combined.byName() ? "by name(" : "combined(")
          + list(combined.operands(), (Syntax.Body operand) -> of(operand, sql))
          + ")";
    } else if (body instanceof Syntax.Values values) {
      return "values" + list(values.rows(), (List<Expr> row) -> "(" + all(row) + ")");
    }
    Syntax.Core core = (Syntax.Core) body;
    return (core.distinct() ? "distinct " : "")
        + list(core.items(), this::item)
        + clause("from", list(core.from(), (Syntax.From from) -> source(from, sql)))
        + clause("where", of(core.where()))
        + clause("group", core.groupByAll() ? "ALL" : all(core.groups()))
        + clause("having", of(core.having()))
        + clause("qualify", of(core.qualify()))
        + (core.orderByAll() ? " order[ALL]" : sorts(core.order()))
        + clause("unread", all(core.unread()));
  }

  private String item(Syntax.Item item) {
    if (item instanceof Syntax.Value value) {
      return of(value.value())
          + (value.alias() == null ? "" : " as " + path(List.of(value.alias())));
    }
    Syntax.All star = (Syntax.All) item;
    return path(star.table()) + (star.changed() ? "*?" : "*");
  }

  private static String alias(Syntax.@Nullable Alias alias) {
    return alias == null
        ? ""
        : " as "
            + path(List.of(alias.name()))
            + (alias.columns().isEmpty()
                ? ""
                : "(" + list(alias.columns(), Identifier::text) + ")");
  }

  private String source(Syntax.From from, String sql) {
    if (from instanceof Syntax.TableName table) {
      return path(table.name()) + alias(table.alias());
    } else if (from instanceof Syntax.Derived derived) {
      return (derived.lateral() ? "lateral " : "")
          + of(derived.query(), sql)
          + alias(derived.alias());
    } else if (from instanceof Syntax.Joined join) {
      return join.kind()
          + "("
          + source(join.left(), sql)
          + ", "
          + source(join.right(), sql)
          + clause("on", of(join.on()))
          + clause("using", list(join.using(), Identifier::text))
          + ")";
    }
    Syntax.Other other = (Syntax.Other) from;
    return of(other.unread())
        + clause("of", list(other.inside(), (Syntax.From inside) -> source(inside, sql)))
        + alias(other.alias());
  }
}
