package dev.viewsmith.sql.ir;

import dev.viewsmith.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An SQL expression. It holds no SQL text, and two that differ only in quotes, case, aliases or
 * parentheses are equal once their names are bound. Leaves and casts carry their types, from which
 * a dialect derives the rest.
 */
public sealed interface Expr {
  /** Returns the operands. */
  default List<Expr> args() {
    return List.of();
  }

  /** Returns this expression with each operand replaced. */
  default Expr map(UnaryOperator<Expr> replace) {
    return this;
  }

  /** A name that has not been bound yet. */
  record Name(List<Identifier> parts, Span span) implements Expr {
    public Identifier last() {
      return parts.get(parts.size() - 1);
    }
  }

  /** A column of the relation with that alias. An empty alias is not written. */
  record Column(String relation, String name, SqlType type) implements Expr {}

  /** A column of an enclosing query, by a name that reaches it. It is one value for each run. */
  record Outer(List<Identifier> parts, SqlType type) implements Expr {}

  /** A constant. A number keeps its digits, since its type depends on them, and has no sign. */
  record Literal(Literal.Kind kind, String value) implements Expr {
    /** The kinds of constant. */
    public enum Kind {
      NUMBER,
      TEXT,
      BOOLEAN,
      NULL
    }
  }

  /** {@code $1} and {@code :name} by what follows the sign, and {@code ?} by its number from 1. */
  record Parameter(Style style, String name) implements Expr {
    /** How a parameter is written. */
    public enum Style {
      NUMBERED,
      POSITIONAL,
      COLON,
      DOLLAR
    }
  }

  /** A value of the session that is written as a keyword. */
  enum Session implements Expr {
    CURRENT_DATE,
    CURRENT_TIME,
    CURRENT_TIMESTAMP,
    LOCALTIME,
    LOCALTIMESTAMP,
    CURRENT_USER,
    CURRENT_ROLE,
    CURRENT_SCHEMA,
    SESSION_USER
  }

  /** {@code INTERVAL amount unit}. The unit is one singular word, or empty if the amount has it. */
  record Interval(Expr amount, String unit) implements Expr {
    @Override
    public List<Expr> args() {
      return List.of(amount);
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Interval(replace.apply(amount), unit);
    }
  }

  /** A cast, or a literal such as {@code DATE '2024-01-31'}. A lenient one is TRY_CAST. */
  record Cast(Expr value, SqlType type, boolean lenient) implements Expr {
    @Override
    public List<Expr> args() {
      return List.of(value);
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Cast(replace.apply(value), type, lenient);
    }
  }

  /** {@code value COLLATE name}. */
  record Collate(Expr value, List<Identifier> collation) implements Expr {
    @Override
    public List<Expr> args() {
      return List.of(value);
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Collate(replace.apply(value), collation);
    }
  }

  /** {@code EXTRACT(field FROM value)}. The field is one word in lower case. */
  record Extract(String field, Expr value) implements Expr {
    @Override
    public List<Expr> args() {
      return List.of(value);
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Extract(field, replace.apply(value));
    }
  }

  /** An operator with its operands. */
  record Operation(Operator operator, List<Expr> args) implements Expr {
    public Operation {
      args = List.copyOf(args);
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return Exprs.op(operator, Exprs.map(args, replace));
    }
  }

  /** {@code value = ANY (set)} and its kin, where the set is an array or a subquery of rows. */
  record Quantified(Operator operator, boolean all, Expr value, Expr set) implements Expr {
    @Override
    public List<Expr> args() {
      return List.of(value, set);
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Quantified(operator, all, replace.apply(value), replace.apply(set));
    }
  }

  /** A CASE, with a result for each test. With a subject, the tests are values to compare it to. */
  record Case(
      @Nullable Expr subject, List<Expr> tests, List<Expr> results, @Nullable Expr otherwise)
      implements Expr {
    @Override
    public List<Expr> args() {
      return Stream.of(Stream.ofNullable(subject), tests.stream(), outcomes().stream())
          .flatMap(each -> each)
          .toList();
    }

    /** Returns the results, and then the ELSE if there is one. */
    public List<Expr> outcomes() {
      return Stream.concat(results.stream(), Stream.ofNullable(otherwise)).toList();
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Case(
          subject == null ? null : replace.apply(subject),
          Exprs.map(tests, replace),
          Exprs.map(results, replace),
          otherwise == null ? null : replace.apply(otherwise));
    }
  }

  /**
   * A call of a function by its name in lower case. Binding tells which of these are aggregates.
   */
  record Call(String name, List<Expr> args) implements Expr {
    public Call {
      args = List.copyOf(args);
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Call(name, Exprs.map(args, replace));
    }
  }

  /** An aggregate. {@code count(*)} has no values. */
  record Aggregate(String name, boolean distinct, List<Expr> values, @Nullable Expr filter)
      implements Expr {
    public Aggregate {
      values = List.copyOf(values);
    }

    @Override
    public List<Expr> args() {
      return filter == null ? values : Stream.concat(values.stream(), Stream.of(filter)).toList();
    }

    @Override
    public Aggregate map(UnaryOperator<Expr> replace) {
      return new Aggregate(
          name,
          distinct,
          Exprs.map(values, replace),
          filter == null ? null : replace.apply(filter));
    }
  }

  /** A function over a window. The function is no operand, since it does not make groups. */
  record Window(Aggregate function, List<Expr> partition, List<Sort> order, @Nullable Frame frame)
      implements Expr {
    @Override
    public List<Expr> args() {
      return Stream.of(function.args().stream(), partition.stream(), order.stream().map(Sort::key))
          .flatMap(each -> each)
          .toList();
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Window(
          function.map(replace),
          Exprs.map(partition, replace),
          order.stream().map(sort -> sort.withKey(replace.apply(sort.key()))).toList(),
          frame);
    }
  }

  /** Part of a GROUP BY. A list is keys in parentheses, which may be none. */
  record Grouping(Grouping.Kind kind, List<Expr> args) implements Expr {
    /** The ways to name several groupings. */
    public enum Kind {
      LIST,
      ROLLUP,
      CUBE,
      SETS
    }

    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Grouping(kind, Exprs.map(args, replace));
    }
  }

  /** A query inside an expression, by its place in the statement without its parentheses. */
  record Subquery(Subquery.Kind kind, Span span) implements Expr {
    /** What is asked of a subquery. ROWS is for IN, ANY and ALL. */
    public enum Kind {
      VALUE,
      EXISTS,
      ARRAY,
      ROWS
    }
  }

  /** Something that was read but is not understood. It declines the SELECT that holds it. */
  record Unread(Decline decline, List<Expr> args) implements Expr {
    @Override
    public Expr map(UnaryOperator<Expr> replace) {
      return new Unread(decline, Exprs.map(args, replace));
    }
  }

  default Expr arg(int index) {
    return args().get(index);
  }

  default boolean is(Operator operator) {
    return this instanceof Operation operation && operation.operator() == operator;
  }

  default boolean isCall(String function) {
    return this instanceof Call call && call.name().equals(function);
  }

  /** Returns the characters of a quoted literal. */
  default Optional<String> text() {
    return this instanceof Literal literal && literal.kind() == Literal.Kind.TEXT
        ? Optional.of(literal.value())
        : Optional.empty();
  }

  /** Returns the value of a number, which may be negated. */
  default Optional<BigDecimal> number() {
    if (is(Operator.NEGATE)) {
      return arg(0).number().map(BigDecimal::negate);
    }
    return this instanceof Literal literal && literal.kind() == Literal.Kind.NUMBER
        ? Optional.of(new BigDecimal(literal.value()))
        : Optional.empty();
  }

  default Expr cast(SqlType type) {
    return this instanceof Cast cast && cast.type().equals(type)
        ? this
        : new Cast(this, type, false);
  }

  default Expr op(Operator operator, Expr right) {
    return Exprs.op(operator, List.of(this, right));
  }

  /** Returns whether this expression or any part of it passes a test. */
  default boolean any(Predicate<Expr> test) {
    if (test.test(this)) {
      return true;
    }
    for (Expr arg : args()) {
      if (arg.any(test)) {
        return true;
      }
    }
    return false;
  }

  default boolean contains(Class<? extends Expr> kind) {
    return any(kind::isInstance);
  }

  /** Returns the outermost parts of one kind, each once. */
  default <T extends Expr> List<T> find(Class<T> kind) {
    return kind.isInstance(this) ? List.of(kind.cast(this)) : Exprs.find(args(), kind);
  }

  default List<Column> columns() {
    return find(Column.class);
  }

  /** Returns this expression with each outermost part of one kind replaced. */
  default <T extends Expr> Expr replace(Class<T> kind, Function<T, Expr> replace) {
    return kind.isInstance(this)
        ? replace.apply(kind.cast(this))
        : map(arg -> arg.replace(kind, replace));
  }

  /** Returns the conditions that this one joins with AND. */
  default List<Expr> conjuncts() {
    return is(Operator.AND) ? args() : List.of(this);
  }
}
