package dev.viewsmith.sql.ir;

import java.util.Locale;

/** The kinds of reason for which a query is left alone, each with what would cure it. */
public enum Cause {
  NOT_A_QUERY("Views answer only queries."),
  SYNTAX("Check the dialect, or write that part in plainer SQL."),
  TOO_LARGE("Split the statement."),
  CLAUSE("Aggregate in a subquery of its own, and apply the clause to its result."),
  NAME("Write the name with its table, as in sales.qty."),
  UNNAMED_COLUMN("Give the column an alias."),
  OTHER_TABLE("Advise on a cube of that table."),
  SCHEMA("Give the table its 'schema' in the cube file, and advise again."),
  RESTRICTED_TABLE("Advise on a table whose rows are the same for every role and session."),
  SINGLE_ROWS("An index serves such a query better than a view."),
  JOIN("Keep the fact table on the left of its joins, and read it once in each SELECT."),
  CORRELATION(
      "Name each column of the subquery with its table. If it does read the outer rows, aggregate"
          + " first."),
  MISSING_LEVEL("Add the column or the expression to the cube's dimensions, and advise again."),
  TOO_FINE("Add a finer grain or that time zone to the cube, and advise again."),
  SESSION("Name the time zone or the format in the query and in the cube."),
  LOOSE_EQUALITY("Make the expression a level of its own, such as the column cast to text."),
  FUNCTION("Use a function that the engine declares immutable or stable."),
  AGGREGATE("Use sums, counts, averages, minima, maxima or variances."),
  NOT_STORABLE("Move that part out of the aggregate, or make the aggregate's columns levels."),
  MAY_FAIL("Guard the value inside the aggregate, with CASE or nullif."),
  TYPE("Cast the value to a number type of your choice."),
  GROUPING("Group by different plain columns."),
  PARAMETERS("Number the parameters, as in $1."),
  NOT_STORED("Add the query to the workload, or the aggregate to the measures, and advise again."),
  NO_VIEW("Raise the budget, or pin that view."),
  NO_GAIN("Leave it as it is."),
  SUMMARY("Ask for the exact answer.");

  private final String cure;

  Cause(String cure) {
    this.cure = cure;
  }

  public String cure() {
    return cure;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
