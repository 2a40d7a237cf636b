package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one SELECT, up to its limits. */
final class SelectParser {
  private static final Set<String> STAR_CHANGES = Set.of("exclude", "replace", "rename");
  private static final Set<String> HIVE_ORDERS = Set.of("sort", "cluster", "distribute");
  private static final Set<String> AFTER_GROUPS =
      Keywords.words(
          "having window qualify order limit offset fetch union intersect except minus using");

  private final Grammar grammar;
  private final Cursor in;
  private final int start;
  private final NamedWindows enclosing;
  private final List<Expr.Unread> unread = new ArrayList<>();
  private NamedWindows windows = new NamedWindows();
  private int windowsStart = -1;
  private int windowsEnd = -1;
  private boolean distinct;
  private List<Syntax.Item> items = List.of();
  private List<Syntax.From> from = List.of();
  private @Nullable Expr where;
  private List<Expr> groups = List.of();
  private boolean groupByAll;
  private @Nullable Expr having;
  private @Nullable Expr qualify;
  private List<Sort> order = List.of();
  private boolean orderByAll;

  SelectParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
    start = in.position();
    enclosing = grammar.namedWindows;
  }

  /** Reads the SELECT, and its ORDER BY unless that belongs to a set operation. */
  Syntax.Core select(boolean withOrder) {
    in.expect("select");
    readWindowsAhead();
    grammar.namedWindows = windows;
    quantifier();
    items = items();
    if (in.at("into")) {
      throw Parser.notAQuery();
    }
    from = in.accept("from") ? new FromParser(grammar).sources() : List.of();
    where = in.accept("where") ? grammar.expression() : null;
    groupBy();
    having = in.accept("having") ? grammar.expression() : null;
    passWindows();
    qualify = in.accept("qualify") ? grammar.expression() : null;
    sample();
    if (withOrder) {
      orderBy();
    }
    passWindows();
    grammar.namedWindows = enclosing;
    for (WindowParser.Definition window : windows.leftOver()) {
      unread.add(in.unread("that named window", start, window.expressions()));
    }
    return new Syntax.Core(
        in.spanFrom(start),
        distinct,
        items,
        from,
        where,
        groups,
        groupByAll,
        having,
        qualify,
        order,
        orderByAll,
        List.copyOf(unread));
  }

  /** The WINDOW clause follows its uses, so it is read first. */
  private void readWindowsAhead() {
    int resume = in.position();
    while (!in.atClose()
        && !in.at("select")
        && !(in.at("window") && in.peek(1).isName() && in.peek(2).is("as") && in.peek(3).is("("))) {
      in.skip();
    }
    if (in.at("window")) {
      windowsStart = in.position();
      in.next();
      grammar.namedWindows = new NamedWindows();
      windows = new WindowParser(grammar).clause();
      windowsEnd = in.position();
    }
    in.moveTo(resume);
  }

  private void passWindows() {
    if (in.position() == windowsStart) {
      in.moveTo(windowsEnd);
    }
  }

  private void quantifier() {
    int first = in.position();
    distinct = !in.accept("all") && in.accept("distinct");
    if (distinct && in.accept("on")) {
      unread.add(in.unread(Cause.CLAUSE, "DISTINCT ON", first, in.enclosed(grammar::expressions)));
    }
  }

  private List<Syntax.Item> items() {
    List<Syntax.Item> read = new ArrayList<>();
    do {
      read.add(item());
    } while (in.accept(",") && !in.at("from"));
    return List.copyOf(read);
  }

  private Syntax.Item item() {
    int first = in.position();
    int ahead = 0;
    while (in.peek(ahead).isName() && in.peek(ahead + 1).is(".")) {
      ahead += 2;
    }
    if (in.peek(ahead).is("*")) {
      return star(ahead > 0 ? in.path() : List.of(), first);
    }
    Expr value = grammar.expression();
    Span span = in.spanFrom(first);
    boolean doubtful = IntervalParser.mayEndInAlias(in);
    Identifier alias = in.accept("as") || in.atBareAlias() ? in.identifier() : null;
    if (value.any(part -> part.isCall("columns"))) {
      unread.add(in.unread("COLUMNS", first, List.of(value)));
      return new Syntax.All(List.of(), true, span);
    }
    return new Syntax.Value(
        doubtful && alias == null
            ? in.unread("an interval's unit that could be an alias", first, List.of(value))
            : value,
        alias,
        span);
  }

  private Syntax.Item star(List<Identifier> table, int first) {
    in.accept(".");
    in.expect("*");
    boolean changed = false;
    while (in.peek().isIn(STAR_CHANGES) || atStarExcept()) {
      changed = true;
      boolean replace = in.next().is("replace");
      if (replace) {
        unread.add(in.unread("a star with REPLACE", first, grammar.gather()));
      } else if (in.at("(")) {
        in.skip();
      } else {
        in.path();
      }
    }
    return new Syntax.All(table, changed, in.spanFrom(first));
  }

  private boolean atStarExcept() {
    return in.at("except", "(")
        && in.peek(2).isName()
        && !in.peek(2).isIn(Keywords.STRUCTURAL)
        && !in.peek(2).is("values");
  }

  private void groupBy() {
    int first = in.position();
    if (!in.accept("group", "by")) {
      return;
    }
    boolean all = in.accept("all");
    groupByAll = all && (in.atClose() || in.peek().isIn(AFTER_GROUPS) || in.peek(1).is("by"));
    if (!groupByAll) {
      if (!all && in.accept("distinct")) {
        unread.add(in.unread(Cause.GROUPING, "GROUP BY DISTINCT", first, List.of()));
      }
      groups = new GroupParser(grammar).groups();
    }
  }

  private void sample() {
    int first = in.position();
    if (in.accept("using", "sample")) {
      unread.add(
          in.unread(Cause.CLAUSE, "USING SAMPLE", first, new FromParser(grammar).sampleSize()));
    }
  }

  private void orderBy() {
    int first = in.position();
    if (in.accept("order", "by", "all")) {
      orderByAll = true;
      boolean descending = !in.accept("asc") && in.accept("desc");
      if (in.accept("nulls", "first") || in.accept("nulls", "last") || descending) {
        unread.add(in.unread(Cause.CLAUSE, "ORDER BY ALL with a direction", first, List.of()));
      }
    } else if (in.accept("order", "by")) {
      order = grammar.sorts();
    }
    while (in.peek().isIn(HIVE_ORDERS) && in.peek(1).is("by")) {
      int clause = in.position();
      String word = in.next().key().toUpperCase(Locale.ROOT);
      in.next();
      unread.add(
          in.unread(
              Cause.CLAUSE,
              word + " BY",
              clause,
              grammar.sorts().stream().map(Sort::key).toList()));
    }
  }
}
