package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Expr.Grouping;
import dev.viewsmith.sql.ir.Operator;
import java.util.List;
import java.util.stream.Stream;

/** Reads the keys and the grouping sets that follow GROUP BY. */
final class GroupParser {
  private final Grammar grammar;
  private final Cursor in;

  GroupParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
  }

  List<Expr> groups() {
    int start = in.position();
    List<Expr> groups = in.list(() -> element(false));
    if (in.at("grouping", "sets")) {
      return List.of(
          in.unread(
              Cause.GROUPING,
              "keys before GROUPING SETS",
              start,
              Stream.concat(groups.stream(), Stream.of(element(false))).toList()));
    }
    Grouping.Kind kind =
        in.accept("with", "rollup")
            ? Grouping.Kind.ROLLUP
            : in.accept("with", "cube") ? Grouping.Kind.CUBE : null;
    if (kind == null) {
      return groups;
    }
    return List.of(
        groups.stream().anyMatch(Grouping.class::isInstance)
            ? in.unread(Cause.GROUPING, "lists before WITH " + kind, start, groups)
            : new Grouping(kind, groups));
  }

  /** Reads a key or a set. Inside GROUPING SETS, one key in parentheses is a list too. */
  private Expr element(boolean inSets) {
    if (in.accept("(", ")")) {
      return new Grouping(Grouping.Kind.LIST, List.of());
    } else if (in.at("rollup", "(") || in.at("cube", "(")) {
      return sets(in.next().is("cube") ? Grouping.Kind.CUBE : Grouping.Kind.ROLLUP);
    } else if (in.accept("grouping", "sets")) {
      return sets(Grouping.Kind.SETS);
    }
    int closed = in.at("(") && !in.atQuery() ? in.position() + in.width() : -1;
    Expr key = grammar.key();
    return key.is(Operator.ROW) || (inSets && in.position() == closed)
        ? new Grouping(Grouping.Kind.LIST, key.is(Operator.ROW) ? key.args() : List.of(key))
        : key;
  }

  private Expr sets(Grouping.Kind kind) {
    return new Grouping(
        kind,
        in.nested(1, () -> in.enclosed(() -> in.list(() -> element(kind == Grouping.Kind.SETS)))));
  }
}
