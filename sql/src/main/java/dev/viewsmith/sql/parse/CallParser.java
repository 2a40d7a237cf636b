package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one call of a function, an aggregate or a window function, from its parenthesis on. */
final class CallParser {
  /** These are syntax, so in quotes or after a schema they name other functions. */
  private static final Set<String> SYNTAX =
      Keywords.words("cast try_cast extract position trim coalesce nullif greatest least grouping");

  /** These look like functions, but stand for columns, names or rows, or take keywords. */
  private static final Set<String> NO_FUNCTIONS =
      Keywords.words("columns unpack identifier row normalize overlay");

  /** With three arguments, Spark takes the first for a unit, even where a column has its name. */
  private static final Set<String> TAKE_UNITS =
      Keywords.words("timestampadd dateadd date_add timestampdiff datediff date_diff timediff");

  /**
   * The functions of DuckDB, besides those on lists and arrays, in which an arrow is a lambda's.
   */
  private static final Set<String> TAKE_LAMBDAS = Set.of("apply", "filter", "reduce");

  private final Grammar grammar;
  private final Cursor in;
  private final Expr.Name written;
  private final String name;
  private final int start;
  private final List<Expr> values = new ArrayList<>();

  /** The expressions in those parts of the call that are not understood. */
  private final List<Expr> others = new ArrayList<>();

  private @Nullable String flaw;
  private boolean aggregate;
  private boolean distinct;

  CallParser(Grammar grammar, Expr.Name written, int start) {
    this.grammar = grammar;
    this.written = written;
    this.start = start;
    in = grammar.in;
    name = lower(written.last());
  }

  private static String lower(Identifier name) {
    return name.quoted() ? name.text() : Keywords.lower(name.text());
  }

  Expr call() {
    boolean bare = written.parts().size() == 1 && !written.last().quoted();
    return (bare ? new KeywordCalls(grammar, start).call(name) : Optional.<Expr>empty())
        .orElseGet(() -> ordinary(bare));
  }

  private Expr ordinary(boolean bare) {
    checkName(bare);
    in.expect("(");
    arguments();
    in.expect(")");
    if (grammar.lexicon.hiveOperators() && TAKE_UNITS.contains(name) && values.size() == 3) {
      flaw = name + " with a unit";
      values.remove(0);
    }
    if (in.accept("within", "group")) {
      in.expect("(", "order", "by");
      ordered("WITHIN GROUP");
      in.expect(")");
    }
    nullTreatment();
    Expr filter = in.at("filter", "(") ? filter() : null;
    nullTreatment();
    Expr.Aggregate function = new Expr.Aggregate(name, distinct, values, filter);
    Expr call =
        in.accept("over")
            ? new WindowParser(grammar).over(function, start)
            : aggregate || filter != null || function.equals(Exprs.COUNT_ROWS)
                ? function
                : new Expr.Call(name, values);
    return flaw == null
        ? call
        : in.unread(
            call instanceof Expr.Aggregate ? Cause.AGGREGATE : Cause.SYNTAX,
            flaw,
            start,
            Stream.concat(Stream.of(call), others.stream()).toList());
  }

  private void checkName(boolean bare) {
    List<Identifier> schema = written.parts().subList(0, written.parts().size() - 1);
    if (!schema.isEmpty() && !(schema.size() == 1 && lower(schema.get(0)).equals("pg_catalog"))) {
      flaw = "a function with a schema";
      // In DuckDB, what comes before the dot may be the first argument.
      others.add(new Expr.Name(List.copyOf(schema), written.span()));
    } else if (NO_FUNCTIONS.contains(name)
        || !name.equals(name.toLowerCase(Locale.ROOT))
        || (!bare && SYNTAX.contains(name))) {
      flaw = "a call of " + name;
    }
  }

  private void arguments() {
    if (in.at("*", ")")) {
      in.next();
      aggregate = name.equals("count");
      flaw = aggregate ? flaw : name + "(*)";
      return;
    }
    distinct = !in.accept("all") && in.accept("distinct");
    aggregate = distinct;
    if (distinct || !in.at(")")) {
      do {
        argument();
      } while (in.accept(","));
    }
    nullTreatment();
    if (in.accept("order", "by")) {
      ordered("ORDER BY inside a call");
    }
    nullTreatment();
    if (!in.at(")")) {
      flaw = "that form of " + name;
      others.addAll(grammar.gatherRest());
    }
  }

  private void argument() {
    if (in.peek().isName() && (in.peek(1).is("=>") || in.peek(1).is(":="))) {
      flaw = "a named argument";
      in.moveTo(in.position() + 2);
    } else if (in.at("*")
        || (in.at("lambda")
            && in.peek(1).isName()
            && (in.peek(2).text().startsWith(":") || in.peek(2).is(",")))
        || (takesLambdas() && in.peek(in.width()).is("->"))) {
      flaw = in.at("*") ? "a star as an argument" : "a lambda";
      others.addAll(grammar.gatherRest());
      return;
    }
    values.add(grammar.expression());
  }

  private boolean takesLambdas() {
    return grammar.lexicon.hiveOperators()
        || (grammar.lexicon.looseArrow()
            && !values.isEmpty()
            && (name.startsWith("list_")
                || name.startsWith("array_")
                || TAKE_LAMBDAS.contains(name)));
  }

  private void ordered(String what) {
    flaw = what;
    aggregate = true;
    grammar.sorts().forEach(sort -> others.add(sort.key()));
  }

  private void nullTreatment() {
    if (in.accept("ignore", "nulls") || in.accept("respect", "nulls")) {
      flaw = "IGNORE NULLS or RESPECT NULLS";
    }
  }

  private Expr filter() {
    in.expect("filter", "(");
    in.accept("where");
    Expr condition = grammar.expression();
    in.expect(")");
    return condition;
  }
}
