package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Frame;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Sort;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what follows OVER, and the WINDOW clause. */
final class WindowParser {
  /** Each use copies a named window, so a long one could make a tree far larger than its text. */
  private static final int LONGEST_NAMED_WINDOW = 100;

  private static final Set<String> FRAME_UNITS = Set.of("rows", "range", "groups");

  /**
   * A window without its function.
   *
   * @param unread the parts that are not understood
   */
  record Definition(
      List<Expr> partition, List<Sort> order, @Nullable Frame frame, List<Expr.Unread> unread) {
    List<Expr> expressions() {
      return Stream.<Stream<? extends Expr>>of(
              partition.stream(), order.stream().map(Sort::key), unread.stream())
          .<Expr>flatMap(each -> each)
          .toList();
    }
  }

  private final Grammar grammar;
  private final Cursor in;

  WindowParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
  }

  Expr over(Expr.Aggregate function, int start) {
    Definition window = in.at("(") ? definition(grammar.namedWindows) : named(grammar.namedWindows);
    Expr call = new Expr.Window(function, window.partition(), window.order(), window.frame());
    return window.unread().isEmpty()
        ? call
        : new Expr.Unread(
            window.unread().get(0).decline().orAt(in.spanFrom(start)),
            Stream.concat(Stream.of(call), window.unread().stream()).toList());
  }

  /** Reads the definitions that follow the word WINDOW. */
  NamedWindows clause() {
    NamedWindows windows = new NamedWindows();
    int tokens = 0;
    do {
      Identifier name = in.identifier();
      in.expect("as");
      // A window may extend those before it, so their lengths add up.
      tokens += in.width();
      int subqueries = grammar.subqueries.size();
      Definition definition = definition(windows);
      windows.define(
          name,
          definition,
          tokens <= LONGEST_NAMED_WINDOW && grammar.subqueries.size() == subqueries);
    } while (in.accept(","));
    return windows;
  }

  private Definition named(NamedWindows windows) {
    int start = in.position();
    return windows
        .use(in.identifier())
        .orElseGet(
            () ->
                new Definition(
                    List.of(),
                    List.of(),
                    null,
                    List.of(in.unread("that named window", start, List.of()))));
  }

  private Definition definition(NamedWindows windows) {
    int start = in.position();
    in.expect("(");
    boolean extending = in.atName() && !in.peek(1).is("by") && !in.peek().isIn(FRAME_UNITS);
    Definition base =
        extending ? named(windows) : new Definition(List.of(), List.of(), null, List.of());
    List<Expr> partition = in.accept("partition", "by") ? grammar.expressions() : List.of();
    List<Sort> order = in.accept("order", "by") ? grammar.sorts() : List.of();
    List<Expr.Unread> unread = new ArrayList<>(base.unread());
    Frame frame = in.peek().isIn(FRAME_UNITS) ? frame(unread) : null;
    if (in.accept("exclude")) {
      if (!in.accept("current", "row") && !in.accept("no", "others") && !in.accept("group")) {
        in.expect("ties");
      }
      unread.add(in.unread("EXCLUDE in a window", start, List.of()));
    } else if (!in.at(")")) {
      unread.add(in.unread("that form of window", start, grammar.gatherRest()));
    }
    in.expect(")");
    if (extending
        && (base.frame() != null
            || !partition.isEmpty()
            || (!order.isEmpty() && !base.order().isEmpty()))) {
      unread.add(in.unread("a window that overrides another", start, base.expressions()));
    }
    return new Definition(
        partition.isEmpty() ? base.partition() : partition,
        order.isEmpty() ? base.order() : order,
        frame,
        List.copyOf(unread));
  }

  private Frame frame(List<Expr.Unread> unread) {
    Frame.Unit unit = Frame.Unit.valueOf(in.next().key().toUpperCase(Locale.ROOT));
    if (!in.accept("between")) {
      return new Frame(unit, bound(unread), new Frame.Bound(Frame.Side.CURRENT_ROW, null));
    }
    Frame.Bound first = bound(unread);
    in.expect("and");
    return new Frame(unit, first, bound(unread));
  }

  private Frame.Bound bound(List<Expr.Unread> unread) {
    if (in.accept("current", "row")) {
      return new Frame.Bound(Frame.Side.CURRENT_ROW, null);
    }
    int start = in.position();
    Expr offset = in.accept("unbounded") ? null : grammar.expression();
    if (offset != null && !isLiteral(offset)) {
      unread.add(in.unread("a frame whose size is not a literal", start, List.of(offset)));
      offset = null;
    }
    if (in.accept("preceding")) {
      return new Frame.Bound(Frame.Side.PRECEDING, offset);
    }
    in.expect("following");
    return new Frame.Bound(Frame.Side.FOLLOWING, offset);
  }

  private static boolean isLiteral(Expr offset) {
    return !offset.any(
        part ->
            !(part instanceof Expr.Literal
                || part instanceof Expr.Interval
                || part instanceof Expr.Cast
                || part instanceof Expr.Operation));
  }
}
