package dev.viewsmith.sql.write;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Frame;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.write.Spellings.Strength;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes expressions and SELECTs as SQL of one dialect. */
public final class SqlWriter {
  /** Gives the text of what a statement already holds. */
  public interface Statement {
    /** Returns a subquery's text, without its parentheses. */
    String text(Span span);

    /** Returns what stands for the {@code ?} with this number. */
    String positional(int number);
  }

  private static final Statement ELIDED =
      new Statement() {
        @Override
        public String text(Span span) {
          return "SELECT ...";
        }

        @Override
        public String positional(int number) {
          return "?";
        }
      };

  private enum Naming {
    QUOTED,
    PLAIN,
    /** Columns lose their tables and their quotes. It is not safe to run. */
    SPOKEN
  }

  private final Dialect dialect;
  private final Naming naming;
  private final Statement statement;
  private final Function<Relation.Named, Optional<String>> standIns;

  private SqlWriter(
      Dialect dialect,
      Naming naming,
      Statement statement,
      Function<Relation.Named, Optional<String>> standIns) {
    this.dialect = dialect;
    this.naming = naming;
    this.statement = statement;
    this.standIns = standIns;
  }

  /** Returns a writer that quotes every name, for SQL that no person reads and for stored SQL. */
  public static SqlWriter quoting(Dialect dialect) {
    return new SqlWriter(dialect, Naming.QUOTED, ELIDED, unused -> Optional.empty());
  }

  /** Returns a writer that quotes only the names that need it. */
  public static SqlWriter plain(Dialect dialect) {
    return new SqlWriter(dialect, Naming.PLAIN, ELIDED, unused -> Optional.empty());
  }

  /** Returns an expression for a message. It is not safe to run. */
  public static String describe(Expr expr) {
    return new SqlWriter(Dialects.DUCKDB, Naming.SPOKEN, ELIDED, unused -> Optional.empty())
        .write(expr);
  }

  /** Returns this writer for SQL that replaces part of a statement. */
  public SqlWriter within(Statement other) {
    return new SqlWriter(dialect, naming, other, standIns);
  }

  /** Returns this writer with other SQL standing for some tables. */
  public SqlWriter replacing(Function<Relation.Named, Optional<String>> tables) {
    return new SqlWriter(dialect, naming, statement, tables);
  }

  /**
   * Returns a SELECT on several lines, each of which starts with {@code margin} but for the first.
   */
  public String write(Select select, String margin) {
    return new SelectWriter(this, margin).write(select);
  }

  public String write(Select select) {
    return write(select, "");
  }

  /** Returns what follows FROM. */
  public String write(List<Select.Source> from) {
    return new SelectWriter(this, "").sources(from);
  }

  public String write(Relation.Named table) {
    return standIns.apply(table).orElseGet(() -> path(table.name()));
  }

  public String name(String name) {
    return switch (naming) {
      case QUOTED -> dialect.quoted(name);
      case PLAIN -> dialect.name(name);
      case SPOKEN -> name;
    };
  }

  String written(Span span) {
    return statement.text(span);
  }

  private String path(List<Identifier> parts) {
    return parts.stream().map(part -> name(dialect.fold(part))).collect(Collectors.joining("."));
  }

  public String list(List<? extends Expr> exprs) {
    return exprs.stream().map(this::write).collect(Collectors.joining(", "));
  }

  public String write(Expr expr) {
    if (expr instanceof Expr.Column column) {
      return (column.relation().isEmpty() || naming == Naming.SPOKEN
              ? ""
              : name(column.relation()) + ".")
          + name(column.name());
    } else if (expr instanceof Expr.Literal literal) {
      return literal.kind() == Expr.Literal.Kind.TEXT
          ? dialect.text(literal.value())
          : upper(literal.value());
    } else if (expr instanceof Expr.Operation operation) {
      return operation(operation);
    } else if (expr instanceof Expr.Call call) {
      return function(call.name()) + "(" + list(call.args()) + ")";
    } else if (expr instanceof Expr.Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (expr instanceof Expr.Cast cast) {
      return cast(cast);
    } else if (expr instanceof Expr.Case choice) {
      return choice(choice);
    } else if (expr instanceof Expr.Extract extract) {
      return "EXTRACT(" + upper(extract.field()) + " FROM " + write(extract.value()) + ")";
    } else if (expr instanceof Expr.Interval interval) {
      String amount = write(interval.amount());
      return ("INTERVAL "
              + (interval.amount() instanceof Expr.Literal ? amount : "(" + amount + ")")
              + " "
              + upper(interval.unit()))
          .strip();
    } else if (expr instanceof Expr.Quantified test) {
      return compared(test.value())
          + " "
          + Spellings.of(test.operator())
          + (test.all() ? " ALL " : " ANY ")
          + enclosed(List.of(test.set()));
    } else if (expr instanceof Expr.Window window) {
      return window(window);
    } else if (expr instanceof Expr.Grouping grouping) {
      return grouping(grouping);
    } else if (expr instanceof Expr.Collate collate) {
      return above(Strength.SIGN, collate.value()) + " COLLATE " + path(collate.collation());
    }
    return leaf(expr);
  }

  private String leaf(Expr expr) {
    if (expr instanceof Expr.Parameter parameter) {
      return switch (parameter.style()) {
        case POSITIONAL -> statement.positional(Integer.parseInt(parameter.name()));
        case COLON -> ":" + parameter.name();
        case NUMBERED, DOLLAR -> "$" + parameter.name();
      };
    } else if (expr instanceof Expr.Subquery query) {
      String keyword =
          switch (query.kind()) {
            case EXISTS -> "EXISTS ";
            case ARRAY -> "ARRAY";
            case VALUE, ROWS -> "";
          };
      return keyword + "(" + written(query.span()) + ")";
    } else if (expr instanceof Expr.Session session) {
      return session.name();
    } else if (expr instanceof Expr.Outer outer) {
      return path(outer.parts());
    } else if (expr instanceof Expr.Name name) {
      return path(name.parts());
    }
    throw new Declined(((Expr.Unread) expr).decline());
  }

  private static String upper(String word) {
    return word.toUpperCase(Locale.ROOT);
  }

  /** Some functions are keywords, which quotes would turn into other names. */
  private String function(String name) {
    return name.chars().allMatch(c -> c == '_' || Character.isLetterOrDigit(c))
        ? name
        : dialect.quoted(name);
  }

  private String aggregate(Expr.Aggregate call) {
    boolean star = call.values().isEmpty() && call.name().equals("count");
    return function(call.name())
        + "("
        + (call.distinct() ? "DISTINCT " : "")
        + (star ? "*" : list(call.values()))
        + ")"
        + (call.filter() == null ? "" : " FILTER (WHERE " + write(call.filter()) + ")");
  }

  private String cast(Expr.Cast cast) {
    String type = dialect.type(cast.type());
    boolean literal =
        !cast.lenient()
            && cast.value().text().filter(text -> Periods.parse(text).isPresent()).isPresent()
            && (cast.type().equals(SqlTypes.DATE) || cast.type().equals(SqlTypes.TIMESTAMP));
    return literal
        ? type + " " + write(cast.value())
        : (cast.lenient() ? "TRY_CAST(" : "CAST(") + write(cast.value()) + " AS " + type + ")";
  }

  private String choice(Expr.Case choice) {
    StringBuilder sql =
        new StringBuilder("CASE")
            .append(choice.subject() == null ? "" : " " + write(choice.subject()));
    for (int i = 0; i < choice.tests().size(); i++) {
      sql.append(" WHEN ")
          .append(write(choice.tests().get(i)))
          .append(" THEN ")
          .append(write(choice.results().get(i)));
    }
    return sql + (choice.otherwise() == null ? "" : " ELSE " + write(choice.otherwise())) + " END";
  }

  private String grouping(Expr.Grouping grouping) {
    String keyword =
        switch (grouping.kind()) {
          case LIST -> "";
          case ROLLUP, CUBE -> grouping.kind().name() + " ";
          case SETS -> "GROUPING SETS ";
        };
    return keyword + "(" + list(grouping.args()) + ")";
  }

  private String window(Expr.Window window) {
    List<String> clauses = new ArrayList<>();
    if (!window.partition().isEmpty()) {
      clauses.add("PARTITION BY " + list(window.partition()));
    }
    if (!window.order().isEmpty()) {
      clauses.add(
          window.order().stream()
              .map(this::sort)
              .collect(Collectors.joining(", ", "ORDER BY ", "")));
    }
    Frame frame = window.frame();
    if (frame != null) {
      clauses.add(
          frame.unit().name() + " BETWEEN " + bound(frame.start()) + " AND " + bound(frame.end()));
    }
    return aggregate(window.function()) + " OVER (" + String.join(" ", clauses) + ")";
  }

  private String bound(Frame.Bound bound) {
    String offset =
        bound.side() == Frame.Side.CURRENT_ROW
            ? ""
            : bound.offset() == null ? "UNBOUNDED " : write(bound.offset()) + " ";
    return offset + Spellings.words(bound.side());
  }

  public String sort(Sort sort) {
    return write(sort.key())
        + (sort.descending() ? " DESC" : "")
        + (sort.nulls() == Sort.Nulls.DEFAULT ? "" : " NULLS " + sort.nulls().name());
  }

  private String operation(Expr.Operation expr) {
    Operator operator = expr.operator();
    String word = dialect.spelling(operator).orElseGet(() -> Spellings.of(operator));
    List<Expr> args = expr.args();
    Strength strength = Spellings.strength(expr);
    return switch (operator) {
      case OR, AND ->
          args.stream().map(this::condition).collect(Collectors.joining(" " + word + " "));
      case NOT -> "NOT " + above(Strength.SIGN, args.get(0));
      case NEGATE -> "-" + above(Strength.SIGN, args.get(0));
      case BETWEEN ->
          compared(args.get(0))
              + " BETWEEN "
              + compared(args.get(1))
              + " AND "
              + compared(args.get(2));
      case IN, NOT_IN ->
          compared(args.get(0)) + " " + word + " " + enclosed(args.subList(1, args.size()));
      case POSITION -> "POSITION(" + compared(args.get(0)) + " IN " + compared(args.get(1)) + ")";
      case TRIM_BOTH, TRIM_LEADING, TRIM_TRAILING ->
          operator == Operator.TRIM_BOTH && args.size() == 1
              ? "trim(" + list(args) + ")"
              : "TRIM("
                  + word
                  + (args.size() > 1 ? " " + write(args.get(1)) : "")
                  + " FROM "
                  + write(args.get(0))
                  + ")";
      case SUBSCRIPT ->
          (args.get(0) instanceof Expr.Column || args.get(0).is(Operator.SUBSCRIPT)
                  ? write(args.get(0))
                  : "(" + write(args.get(0)) + ")")
              + "["
              + write(args.get(1))
              + "]";
      case ARRAY -> "ARRAY[" + list(args) + "]";
      case ROW -> "(" + list(args) + ")";
      default -> {
        if (strength == Strength.PREDICATE) {
          yield compared(args.get(0))
              + " "
              + word
              + (args.size() > 1 ? " " + compared(args.get(1)) : "")
              + (args.size() > 2 ? " ESCAPE " + compared(args.get(2)) : "");
        }
        Strength floor = strength == Strength.OTHER ? Strength.SIGN : strength;
        boolean chain =
            strength == Strength.OTHER
                ? operator == Operator.CONCAT && args.get(0).is(operator)
                : Spellings.strength(args.get(0)) == strength;
        String sql =
            (chain ? write(args.get(0)) : above(floor, args.get(0)))
                + " "
                + word
                + " "
                + above(floor, args.get(1));
        yield operator == Operator.JSON_FIELD && dialect.lexicon().looseArrow()
            ? "(" + sql + ")"
            : sql;
      }
    };
  }

  /** Returns an operand of AND or OR. */
  String condition(Expr expr) {
    return above(Strength.AND, expr);
  }

  private String compared(Expr expr) {
    return above(Strength.OTHER, expr);
  }

  /** Returns an operand, in parentheses unless it binds more tightly than some strength. */
  private String above(Strength strength, Expr expr) {
    return Spellings.strength(expr).compareTo(strength) > 0 ? write(expr) : "(" + write(expr) + ")";
  }

  /** A subquery of rows brings its own parentheses. */
  private String enclosed(List<Expr> items) {
    return items.size() == 1
            && items.get(0) instanceof Expr.Subquery query
            && query.kind() == Expr.Subquery.Kind.ROWS
        ? write(query)
        : "(" + list(items) + ")";
  }
}
