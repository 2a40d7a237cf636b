package dev.viewsmith.sql.ir;

/** The operators, and the keyword forms that behave as operators do. */
public enum Operator {
  /** Two or more operands, none of them an OR. Likewise AND. */
  OR(Group.LOGIC),
  AND(Group.LOGIC),
  NOT(Group.LOGIC),
  EQUAL(Group.COMPARISON),
  NOT_EQUAL(Group.COMPARISON),
  LESS(Group.COMPARISON),
  AT_MOST(Group.COMPARISON),
  GREATER(Group.COMPARISON),
  AT_LEAST(Group.COMPARISON),
  IS_DISTINCT(Group.COMPARISON),
  IS_NOT_DISTINCT(Group.COMPARISON),
  /** A value and its two bounds. */
  BETWEEN(Group.COMPARISON),
  /** A value, and then the items of its list or one {@link Expr.Subquery} of rows. */
  IN(Group.COMPARISON),
  NOT_IN(Group.COMPARISON),
  IS_NULL(Group.COMPARISON),
  IS_NOT_NULL(Group.COMPARISON),
  IS_TRUE(Group.LOGIC),
  IS_NOT_TRUE(Group.LOGIC),
  IS_FALSE(Group.LOGIC),
  IS_NOT_FALSE(Group.LOGIC),
  /** A value, a pattern, and perhaps its ESCAPE. */
  LIKE(Group.TEST),
  NOT_LIKE(Group.TEST),
  ILIKE(Group.TEST),
  NOT_ILIKE(Group.TEST),
  SIMILAR(Group.TEST),
  /** {@code ~}, or Spark's RLIKE. */
  MATCHES(Group.TEST),
  NOT_MATCHES(Group.TEST),
  MATCHES_ANY_CASE(Group.TEST),
  NOT_MATCHES_ANY_CASE(Group.TEST),
  CONTAINS(Group.TEST),
  CONTAINED(Group.TEST),
  OVERLAPS(Group.TEST),
  /** PostgreSQL's {@code ?}, {@code ?|} and {@code ?&} on JSON. */
  HAS_KEY(Group.TEST),
  HAS_ANY_KEY(Group.TEST),
  HAS_ALL_KEYS(Group.TEST),
  ADD(Group.ARITHMETIC),
  SUBTRACT(Group.ARITHMETIC),
  MULTIPLY(Group.ARITHMETIC),
  DIVIDE(Group.ARITHMETIC),
  /** DuckDB's {@code //}, or Spark's DIV. */
  DIVIDE_WHOLE(Group.ARITHMETIC),
  REMAINDER(Group.ARITHMETIC),
  NEGATE(Group.ARITHMETIC),
  /** {@code ^}: a power, or in Spark an exclusive or. */
  CARET(Group.OTHER),
  BIT_AND(Group.OTHER),
  BIT_OR(Group.OTHER),
  SHIFT_LEFT(Group.OTHER),
  SHIFT_RIGHT(Group.OTHER),
  CONCAT(Group.OTHER),
  /** {@code ->}, {@code ->>}, {@code #>} and {@code #>>}. */
  JSON_FIELD(Group.OTHER),
  JSON_FIELD_TEXT(Group.OTHER),
  JSON_PATH(Group.OTHER),
  JSON_PATH_TEXT(Group.OTHER),
  /** A time and a zone. */
  AT_TIME_ZONE(Group.OTHER),
  /** What is sought, and the text that it is sought in. */
  POSITION(Group.OTHER),
  /** Text, and perhaps the characters to take off it. */
  TRIM_BOTH(Group.OTHER),
  TRIM_LEADING(Group.OTHER),
  TRIM_TRAILING(Group.OTHER),
  /** An array and an index. */
  SUBSCRIPT(Group.OTHER),
  ARRAY(Group.OTHER),
  /** Two or more values in parentheses. */
  ROW(Group.OTHER);

  /** What an operator does with its operands. */
  public enum Group {
    LOGIC,
    /** A condition that sees only how its operands are ordered, and whether they are NULL. */
    COMPARISON,
    /** Any other condition. */
    TEST,
    ARITHMETIC,
    OTHER
  }

  private final Group group;

  Operator(Group group) {
    this.group = group;
  }

  public Group group() {
    return group;
  }

  /** Returns whether it is one of {@code < <= > >=}. */
  public boolean isInequality() {
    return this == LESS || this == AT_MOST || this == GREATER || this == AT_LEAST;
  }

  /** Returns the comparison that holds with the operands swapped. */
  public Operator mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case AT_MOST -> AT_LEAST;
      case GREATER -> LESS;
      case AT_LEAST -> AT_MOST;
      default -> this;
    };
  }
}
