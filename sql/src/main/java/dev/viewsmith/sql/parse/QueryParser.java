package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Syntax.Body;
import dev.viewsmith.sql.parse.Syntax.Core;
import dev.viewsmith.sql.parse.Syntax.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a whole query: WITH, set operations, ORDER BY and limits. */
final class QueryParser {
  /** A pass over a query takes about as much stack as this many levels of an expression. */
  private static final int QUERY_LEVELS = 3;

  private static final Set<String> CHANGES = Set.of("insert", "update", "delete", "merge");
  private static final Set<String> DUPLICATES = Set.of("all", "distinct");
  private static final Set<String> ROWS = Set.of("row", "rows");
  private static final Set<String> LOCKS =
      Keywords.words("update share no key nowait skip locked read only");

  private final Grammar grammar;
  private final Cursor in;

  QueryParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
  }

  Query query() {
    return in.nested(QUERY_LEVELS, this::clauses);
  }

  private Query clauses() {
    int start = in.position();
    boolean named = in.accept("with");
    boolean recursive = named && in.accept("recursive");
    List<Syntax.With> with = named ? in.list(this::with) : List.of();
    Body body = body();
    List<Sort> order = new ArrayList<>(body instanceof Core ? List.of() : order());
    List<Expr.Unread> unread = new ArrayList<>();
    locks(unread);
    Span limit = limit(unread);
    locks(unread);
    if (body instanceof Core core) {
      body = unread.isEmpty() ? core : with(core, unread);
    } else {
      // Only a SELECT has a place for such clauses. As keys, the names in them are still seen.
      unread.forEach(clause -> order.add(new Sort(clause, false, Sort.Nulls.DEFAULT)));
    }
    if (body instanceof Query inner && with.isEmpty() && order.isEmpty() && limit == null) {
      return inner;
    }
    return new Query(in.spanFrom(start), recursive, with, body, List.copyOf(order), limit);
  }

  private static Core with(Core core, List<Expr.Unread> more) {
    return new Core(
        core.span(),
        core.distinct(),
        core.items(),
        core.from(),
        core.where(),
        core.groups(),
        core.groupByAll(),
        core.having(),
        core.qualify(),
        core.order(),
        core.orderByAll(),
        Stream.concat(core.unread().stream(), more.stream()).toList());
  }

  private Syntax.With with() {
    Identifier name = in.identifier();
    List<Identifier> columns =
        in.at("(") && !in.atQuery() ? in.enclosed(() -> in.list(in::identifier)) : List.of();
    in.accept("as");
    if (!in.accept("not", "materialized")) {
      in.accept("materialized");
    }
    return new Syntax.With(name, columns, grammar.enclosedQuery());
  }

  private Body body() {
    Body first = operand(true);
    List<Body> operands = new ArrayList<>(List.of(first));
    boolean byName = false;
    while (in.peek().isIn(Keywords.SET_OPERATORS)) {
      if (first instanceof Core core && (core.orderByAll() || !core.order().isEmpty())) {
        throw in.unreadable();
      }
      in.next();
      in.acceptAny(DUPLICATES);
      byName |= in.accept("by", "name");
      operands.add(operand(false));
    }
    return operands.size() == 1 ? first : new Syntax.Combined(List.copyOf(operands), byName);
  }

  private Body operand(boolean first) {
    if (in.peek().isIn(CHANGES)) {
      throw Parser.notAQuery();
    } else if (in.at("(")) {
      return grammar.enclosedQuery();
    } else if (in.accept("values")) {
      return new Syntax.Values(in.list(() -> in.enclosed(grammar::expressions)));
    }
    return new SelectParser(grammar).select(first);
  }

  private List<Sort> order() {
    int start = in.position();
    if (in.accept("order", "by", "all")) {
      boolean descending = !in.accept("asc") && in.accept("desc");
      return List.of(
          new Sort(
              in.unread(Cause.CLAUSE, "ORDER BY ALL after a set operation", start, List.of()),
              descending,
              Sort.Nulls.DEFAULT));
    }
    return in.accept("order", "by") ? grammar.sorts() : List.of();
  }

  private @Nullable Span limit(List<Expr.Unread> unread) {
    int start = in.position();
    List<Expr> counts = new ArrayList<>();
    while (in.peek().isIn(Keywords.LIMITS)) {
      if (in.accept("fetch")) {
        fetch(counts);
      } else if (!in.accept("limit", "all")) {
        in.next();
        counts.add(grammar.expression());
        in.acceptAny(ROWS);
      }
    }
    // A limit stays as it was written, so nothing else would show what it refers to.
    if (counts.stream()
        .anyMatch(
            count -> count.contains(Expr.Name.class) || count.contains(Expr.Subquery.class))) {
      unread.add(in.unread(Cause.CLAUSE, "a limit that is not a constant", start, counts));
    }
    return in.position() == start ? null : in.spanFrom(start);
  }

  private void fetch(List<Expr> counts) {
    if (!in.accept("first")) {
      in.expect("next");
    }
    if (!in.peek().isIn(ROWS)) {
      counts.add(grammar.expression());
    }
    if (!in.acceptAny(ROWS) || !(in.accept("only") || in.accept("with", "ties"))) {
      throw in.unreadable();
    }
  }

  private void locks(List<Expr.Unread> unread) {
    int start = in.position();
    while (in.at("for") && in.peek(1).isIn(LOCKS)) {
      in.next();
      while (in.peek().isIn(LOCKS) || in.at("of")) {
        if (in.next().is("of")) {
          in.list(in::path);
        }
      }
    }
    if (in.position() > start) {
      unread.add(in.unread(Cause.CLAUSE, "FOR UPDATE or FOR SHARE", start, List.of()));
    }
  }
}
