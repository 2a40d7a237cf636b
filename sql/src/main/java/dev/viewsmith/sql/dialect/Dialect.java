package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.table.Access;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** All that differs between engines. Nothing outside this package asks which engine it has. */
public interface Dialect {
  /** Returns the name that users give it, such as "postgres". */
  @Override
  String toString();

  // Reading

  Lexicon lexicon();

  /**
   * Returns the type that a name stands for.
   *
   * @param name its schema if it has one, and then its words in lower case unless quoted, with one
   *     space between them, as in "timestamp with time zone"
   */
  SqlType readType(List<String> name, List<Integer> modifiers);

  /** Returns the type of a column of its own database, from what {@link #describe} noted. */
  SqlType readType(ExactType type);

  /** Returns the name under which an identifier is looked up, and which it gives a column. */
  String fold(Identifier name);

  /** Returns whether an identifier means a table, column or alias that has this name. */
  boolean matches(Identifier written, String name);

  /** Returns the schema of tables that name none, where the search path is the usual one. */
  String defaultSchema();

  /** Returns whether an engine has a habit. */
  boolean has(Habit habit);

  /** The ways in which engines differ on what a query means. */
  enum Habit {
    /**
     * An alias of the select list can be used in other items and in HAVING, and ORDER BY's
     * expressions.
     */
    LATERAL_ALIASES,
    /** A subquery in FROM sees the tables before it without LATERAL. */
    IMPLICIT_LATERAL,
    /** The column of USING has the type that both sides share, and not the left side's. */
    USING_WIDENS,
    /** BETWEEN casts its three operands to one type, so it is not always two comparisons. */
    BETWEEN_UNIFIES,
    /** A column with no alias is named by its text, so rewriting a subquery in it renames it. */
    NAMES_BY_TEXT,
    /** In an aggregate and in an expression of ORDER BY, a name that is both means the column. */
    COLUMNS_BEFORE_ALIASES,
    /** A column is named in the case that its table has, and not as the query wrote it. */
    KEEPS_STORED_CASE,
    /** {@code *} leaves the column of USING in its place, and does not list it first. */
    USING_KEEPS_PLACE,
    /**
     * A division by a floating-point zero gives an infinity with that zero's sign, and does not
     * fail.
     */
    DIVIDES_BY_ZERO,
    /** An integer divided by an integer is an integer. */
    WHOLE_DIVISION
  }

  /**
   * Returns the name of a column that has no alias and is not a plain column, or nothing where it
   * is not sure. With {@link Habit#NAMES_BY_TEXT} only the engine can tell, through {@link
   * #nameByText}.
   *
   * @param unbound the expression as the parser gave it
   * @param subqueryName gives the name of a subquery's first column
   */
  Optional<String> columnName(Expr unbound, Function<Expr.Subquery, Optional<String>> subqueryName);

  /** Asks an engine, which needs no tables for it, what it calls a column with this text. */
  Optional<String> nameByText(String expression, Catalogs engine);

  // Meaning

  /**
   * Returns its types and functions.
   *
   * @param functions those that a database adds, as {@link #notes} gives them
   * @param known the types that the engine gave for some expressions, which come before any rule
   */
  Typing typing(List<String> functions, Map<Expr, SqlType> known);

  /**
   * Returns the dialect in which it reads a cube's SQL that was written for another: itself, or
   * that one.
   */
  Dialect readerFor(Dialect home);

  /**
   * Returns an expression that means here what it meant to {@link #readerFor}'s dialect, whose
   * typing is given.
   */
  Expr adopt(Expr expr, Typing read);

  /**
   * Returns the first moment of the period that holds a wall-clock time, as a wall-clock time in
   * any session.
   */
  Expr periodStart(Grain grain, Expr clock);

  /** Returns the time that a zone's clocks show at an instant, in any session. */
  Expr wallClock(Expr instant, String zone);

  /** Returns the instant at which a zone's clocks show a time, in any session. */
  Expr instant(Expr clock, String zone);

  /** Returns the name of the session's time zone. */
  Expr sessionZone();

  /**
   * Returns a condition, fixed within a statement, that a table's bare name leads to it in this
   * session.
   */
  Expr leadsTo(Table table);

  // Writing

  /** Returns a name in quotes, so that any text is safe. */
  String quoted(String name);

  /** Returns a name as a person would write it: in quotes only where it needs them. */
  String name(String name);

  /** Returns text as a literal. */
  String text(String text);

  /** Returns its name for a type. */
  String type(SqlType type);

  /**
   * Returns its spelling of {@link Operator#DIVIDE_WHOLE} or {@link Operator#MATCHES}, where that
   * is not the usual one.
   */
  Optional<String> spelling(Operator operator);

  /** Returns its function for the bytes of some text. */
  String byteLength();

  /** Returns its function that tests whether text holds a match of a regular expression. */
  String patternTest();

  /** Returns text as a timestamp by the first of some strptime patterns that fits, or as NULL. */
  Expr parseTime(Expr text, List<String> patterns);

  /** Returns the statements with which it keeps views. */
  Ddl ddl();

  // Asking the engine

  /** Returns a table of its database with its placement, and its columns' exact types. */
  Table describe(Table table, Catalogs engine);

  /** Returns the indexes and the partitions of a described table. */
  Access access(Table table, Catalogs engine);

  /**
   * Returns where views go beside a described fact table, and the functions that the database adds.
   */
  EngineNotes notes(Table fact, Catalogs engine);

  /**
   * Returns the exact type of each column of a query, whose columns are c0, c1 and so on. It reads
   * no rows.
   */
  List<ExactType> types(String query, int columns, Catalogs engine);
}
