package dev.viewsmith.sql;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * An SQL expression with its columns resolved. Two expressions that mean the same by construction
 * are equal, whatever their aliases, quotes, case and redundant parentheses were.
 *
 * @param qualifier a column's table, or {@link #DISTINCT} on an aggregate, or empty
 */
public record Expr(Kind kind, String name, String qualifier, List<Expr> args) {
  public static final String DISTINCT = "DISTINCT";
  public static final Expr COUNT_ROWS = aggregate("count");
  public static final Expr NULL = literal("NULL");

  /** What an expression is, and so what its name holds. */
  public enum Kind {
    COLUMN,
    /** A number or a keyword, as SQL. */
    LITERAL,
    /** The characters of a string. */
    TEXT,
    /** A placeholder such as {@code $1}. */
    PARAMETER,
    /** A function, in lower case. */
    CALL,
    AGGREGATE,
    /** A type, in upper case. */
    CAST,
    /** An operator between two arguments. */
    BINARY,
    /** Any other syntax, with a {@code ?} for each argument. */
    FORM
  }

  public Expr {
    args = List.copyOf(args);
  }

  public static Expr column(String table, String name) {
    return new Expr(Kind.COLUMN, name, table, List.of());
  }

  public static Expr literal(String sql) {
    return new Expr(Kind.LITERAL, sql, "", List.of());
  }

  public static Expr text(String value) {
    return new Expr(Kind.TEXT, value, "", List.of());
  }

  public static Expr call(String function, Expr... args) {
    return new Expr(Kind.CALL, function, "", List.of(args));
  }

  public static Expr aggregate(String function, Expr... args) {
    return new Expr(Kind.AGGREGATE, function, "", List.of(args));
  }

  public static Expr form(String template, Expr... args) {
    return form(template, List.of(args));
  }

  public static Expr form(String template, List<Expr> args) {
    return new Expr(Kind.FORM, template, "", args);
  }

  public Expr cast(String type) {
    return new Expr(Kind.CAST, type, "", List.of(this));
  }

  public Expr op(String operator, Expr right) {
    return new Expr(Kind.BINARY, operator, "", List.of(this, right));
  }

  public Expr arg(int index) {
    return args.get(index);
  }

  public boolean is(Kind kind, String name) {
    return this.kind == kind && this.name.equals(name);
  }

  public boolean isDistinct() {
    return kind == Kind.AGGREGATE && qualifier.equals(DISTINCT);
  }

  /** Returns this expression with each argument replaced. */
  public Expr mapArgs(UnaryOperator<Expr> replace) {
    return new Expr(kind, name, qualifier, args.stream().map(replace).toList());
  }

  /** Returns this expression with each column replaced. */
  public Expr mapColumns(UnaryOperator<Expr> replace) {
    return kind == Kind.COLUMN ? replace.apply(this) : mapArgs(arg -> arg.mapColumns(replace));
  }

  /** Returns the outermost parts of one kind, each once. */
  public List<Expr> find(Kind wanted) {
    return kind == wanted
        ? List.of(this)
        : args.stream().flatMap(arg -> arg.find(wanted).stream()).distinct().toList();
  }

  public boolean contains(Kind wanted) {
    return kind == wanted || args.stream().anyMatch(arg -> arg.contains(wanted));
  }

  /** Returns the conditions that this one joins with AND. */
  public List<Expr> conjuncts() {
    return is(Kind.BINARY, "AND")
        ? args.stream().flatMap(arg -> arg.conjuncts().stream()).toList()
        : List.of(this);
  }

  public String sql(Dialect dialect) {
    return new ExprWriter(dialect, true).write(this);
  }

  /** Returns the expression for a person to read. It is not safe to run. */
  @Override
  public String toString() {
    return new ExprWriter(Dialect.DUCKDB, false).write(this);
  }
}
