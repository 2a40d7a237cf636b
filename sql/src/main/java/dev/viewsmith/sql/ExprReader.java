package dev.viewsmith.sql;

import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnyComparisonExpression;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.BooleanValue;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.CastExpression;
import net.sf.jsqlparser.expression.DateTimeLiteralExpression;
import net.sf.jsqlparser.expression.DateUnitExpression;
import net.sf.jsqlparser.expression.DoubleValue;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExtractExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.IntervalExpression;
import net.sf.jsqlparser.expression.JdbcNamedParameter;
import net.sf.jsqlparser.expression.JdbcParameter;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.TimeKeyExpression;
import net.sf.jsqlparser.expression.TimezoneExpression;
import net.sf.jsqlparser.expression.TrimFunction;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ExistsExpression;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsBooleanExpression;
import net.sf.jsqlparser.expression.operators.relational.IsDistinctExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.Select;
import org.jspecify.annotations.Nullable;

/**
 * Turns JSqlParser's expressions into {@link Expr}s, and declines all syntax that it does not know.
 */
public final class ExprReader {
  /** Stands for a field of EXTRACT that a normalised log has hidden. */
  public static final String HIDDEN_FIELD = "HIDDEN_FIELD";

  private static final Set<String> COMPARISONS = Set.of("=", "<>", "<", "<=", ">", ">=");
  private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "%");
  private static final Set<String> CLOCKS =
      Set.of("current_date", "current_timestamp", "localtimestamp");
  private static final Pattern TYPE =
      Pattern.compile("[A-Z][A-Z0-9 ]*(\\(\\d+(,\\d+)?\\))?[A-Z ]*");
  private static final Map<String, String> TYPE_SYNONYMS =
      Map.of(
          "INT",
          "INTEGER",
          "INT4",
          "INTEGER",
          "INT8",
          "BIGINT",
          "FLOAT8",
          "DOUBLE",
          "DOUBLE PRECISION",
          "DOUBLE",
          "TIMESTAMP WITHOUT TIME ZONE",
          "TIMESTAMP",
          "TIMESTAMP WITH TIME ZONE",
          "TIMESTAMPTZ");

  /** Says what a column's name means. */
  @FunctionalInterface
  public interface Scope {
    Expr resolve(@Nullable String table, String column);
  }

  private final Scope scope;

  public ExprReader(Scope scope) {
    this.scope = scope;
  }

  public Expr read(Expression node) {
    if (node instanceof Column column
        && column.getArrayConstructor() == null
        && column.getOldOracleJoinSyntax() == 0) {
      return column(column);
    }
    // The parser takes a column named month or day for a unit when it opens a function's arguments.
    if (node instanceof DateUnitExpression) {
      return scope.resolve(null, folded(node.toString()));
    }
    if (node instanceof LongValue
        || node instanceof DoubleValue
        || node instanceof NullValue
        || node instanceof BooleanValue) {
      return Expr.literal(node.toString().toUpperCase(Locale.ROOT));
    }
    if (node instanceof StringValue text && text.toString().startsWith("'")) {
      return Expr.text(Token.unquote(text.toString()));
    }
    if (node instanceof JdbcParameter || node instanceof JdbcNamedParameter) {
      return new Expr(Expr.Kind.PARAMETER, node.toString(), "", List.of());
    }
    if (node instanceof TimeKeyExpression key) {
      return clock(key.getStringValue().replace("()", ""), node);
    }
    if (node instanceof DateTimeLiteralExpression literal) {
      return Expr.text(Token.unquote(literal.getValue())).cast(literal.getType().name());
    }
    if (node instanceof ParenthesedExpressionList<?> list) {
      return list.size() == 1 ? read(list.get(0)) : tuple(readAll(list));
    }
    if (node instanceof Function call) {
      return new CallReader(this).function(call);
    }
    if (node instanceof AnalyticExpression call) {
      return new CallReader(this).analytic(call);
    }
    if (node instanceof CastExpression cast) {
      return cast(cast);
    }
    if (node instanceof CaseExpression choice) {
      return choice(choice);
    }
    if (node instanceof BinaryExpression binary) {
      return binary(binary);
    }
    if (node instanceof Select
        || node instanceof ExistsExpression
        || node instanceof AnyComparisonExpression) {
      throw new Declined(
          "it has a subquery inside an expression, which a view could change the meaning of");
    }
    return form(node);
  }

  public List<Expr> readAll(List<? extends Expression> nodes) {
    return nodes.stream().map(this::read).toList();
  }

  /** Returns the expressions in parentheses, with commas between them. */
  public static Expr tuple(List<Expr> items) {
    return Expr.form("(" + holes(items.size()) + ")", items);
  }

  public static String holes(int count) {
    return String.join(", ", Collections.nCopies(count, "?"));
  }

  private Expr column(Column column) {
    String table = column.getTable() == null ? null : column.getTable().getName();
    if (table == null && CLOCKS.contains(Words.fold(column.getColumnName()))) {
      return clock(column.getColumnName(), column);
    }
    return scope.resolve(
        table == null ? null : Token.unquote(table), folded(column.getColumnName()));
  }

  /** Where two columns differ only in case, a name without quotes means the one in lower case. */
  private static String folded(String name) {
    return Token.unquote(name).equals(name) ? name.toLowerCase(Locale.ROOT) : Token.unquote(name);
  }

  private static Expr clock(String name, Expression node) {
    if (!CLOCKS.contains(Words.fold(name))) {
      throw unknown(node);
    }
    return Expr.literal(name.toUpperCase(Locale.ROOT));
  }

  private Expr cast(CastExpression cast) {
    String type =
        String.valueOf(cast.getColDataType())
            .toUpperCase(Locale.ROOT)
            .replaceAll("\\s*([(,])\\s*", "$1")
            .strip();
    if (!TYPE.matcher(type).matches() || cast.getFormat() != null) {
      throw unknown(cast);
    }
    String canonical = TYPE_SYNONYMS.getOrDefault(type, type);
    Expr value = read(cast.getLeftExpression());
    String keyword = Words.fold(Objects.requireNonNullElse(cast.keyword, ""));
    // Without a keyword, the parser may take more for the operand than an engine does.
    if (keyword.isEmpty() && strength(cast.getLeftExpression()) < 9) {
      throw ambiguous(cast);
    }
    if (keyword.isEmpty() || keyword.equals("cast")) {
      return value.cast(canonical);
    }
    if (keyword.equals("try_cast")) {
      return Expr.form("TRY_CAST(? AS " + canonical + ")", value);
    }
    throw unknown(cast);
  }

  private Expr choice(CaseExpression choice) {
    StringBuilder template = new StringBuilder("CASE");
    List<Expr> args = new ArrayList<>();
    if (choice.getSwitchExpression() != null) {
      template.append(" ?");
      args.add(read(choice.getSwitchExpression()));
    }
    for (WhenClause when : choice.getWhenClauses()) {
      template.append(" WHEN ? THEN ?");
      args.add(read(when.getWhenExpression()));
      args.add(read(when.getThenExpression()));
    }
    if (choice.getElseExpression() != null) {
      template.append(" ELSE ?");
      args.add(read(choice.getElseExpression()));
    }
    return Expr.form(template + " END", args);
  }

  private Expr binary(BinaryExpression node) {
    String operator = operator(node);
    if (node instanceof LikeExpression like && like.getEscape() != null) {
      return Expr.form(
          "? " + operator + " ? ESCAPE ?",
          operand(node, like.getLeftExpression()),
          operand(node, like.getRightExpression()),
          read(like.getEscape()));
    }
    return operand(node, node.getLeftExpression())
        .op(operator, operand(node, node.getRightExpression()));
  }

  private static String operator(BinaryExpression node) {
    if (node instanceof LikeExpression like) {
      String word = String.valueOf(like.getLikeKeyWord());
      if (like.isUseBinary() || !List.of("LIKE", "ILIKE").contains(word)) {
        throw unknown(node);
      }
      return (like.isNot() ? "NOT " : "") + word;
    }
    String operator =
        node.getStringExpression().strip().toUpperCase(Locale.ROOT).replace("!=", "<>");
    if (!(COMPARISONS.contains(operator)
        || ARITHMETIC.contains(operator)
        || node instanceof IsDistinctExpression
        || List.of("AND", "OR", "||").contains(operator))) {
      throw unknown(node);
    }
    return operator;
  }

  /**
   * Reads an operand that has no parentheses of its own only where it binds tighter than its
   * operator in every engine, so that the parser's tree is the engine's.
   */
  private Expr operand(Expression parent, Expression child) {
    int outer = strength(parent);
    int inner = strength(child);
    boolean mixesText = isConcat(parent) != isConcat(child) && outer >= 4 && inner < 7;
    boolean chains =
        inner == outer
            && outer != 3
            && (outer == 2
                || (parent instanceof BinaryExpression binary
                    && (outer < 2 || binary.getLeftExpression().equals(child))));
    if (mixesText || (inner <= outer && !chains && !(child instanceof SignedExpression))) {
      throw ambiguous(parent);
    }
    return read(child);
  }

  private static boolean isConcat(Expression node) {
    return node instanceof BinaryExpression binary && binary.getStringExpression().equals("||");
  }

  private static int strength(Expression node) {
    if (node instanceof BinaryExpression binary) {
      return switch (operator(binary)) {
        case "OR" -> 0;
        case "AND" -> 1;
        case "||" -> 4;
        case "+", "-" -> 5;
        case "*", "/", "%" -> 6;
        default -> 3;
      };
    }
    if (node instanceof NotExpression) {
      return 2;
    }
    if (node instanceof InExpression
        || node instanceof Between
        || node instanceof IsNullExpression
        || node instanceof IsBooleanExpression) {
      return 3;
    }
    return node instanceof TimezoneExpression ? 7 : node instanceof SignedExpression ? 8 : 9;
  }

  private Expr form(Expression node) {
    if (node instanceof NotExpression not && !not.isExclamationMark()) {
      return Expr.form("NOT ?", operand(node, not.getExpression()));
    }
    if (node instanceof SignedExpression signed && signed.getSign() != '~') {
      return Expr.form(signed.getSign() + " ?", operand(node, signed.getExpression()));
    }
    if (node instanceof IsNullExpression test) {
      return Expr.form(
          test.isNot() || test.isUseNotNull() ? "? IS NOT NULL" : "? IS NULL",
          operand(node, test.getLeftExpression()));
    }
    if (node instanceof IsBooleanExpression test) {
      return Expr.form(
          "? IS " + (test.isNot() ? "NOT " : "") + (test.isTrue() ? "TRUE" : "FALSE"),
          operand(node, test.getLeftExpression()));
    }
    if (node instanceof Between range && !range.isUsingSymmetric()) {
      Expr value = operand(node, range.getLeftExpression());
      Expr within =
          value
              .op(">=", operand(node, range.getBetweenExpressionStart()))
              .op("AND", value.op("<=", operand(node, range.getBetweenExpressionEnd())));
      return range.isNot() ? Expr.form("NOT ?", within) : within;
    }
    if (node instanceof InExpression in) {
      return in(in);
    }
    if (node instanceof ExtractExpression extract
        && Token.unquote(extract.getName()).matches("\\w+")) {
      String field = Token.unquote(extract.getName()).toUpperCase(Locale.ROOT);
      Expr time = read(extract.getExpression());
      return field.equals(HIDDEN_FIELD)
          ? Expr.call("date_part", new Expr(Expr.Kind.PARAMETER, "$0", "", List.of()), time)
          : Expr.form("EXTRACT(" + field + " FROM ?)", time);
    }
    if (node instanceof TimezoneExpression zoned) {
      Expr time = operand(node, zoned.getLeftExpression());
      for (Expression zone : zoned.getTimezoneExpressions()) {
        time = Expr.form(ExprWriter.AT_TIME_ZONE, time, operand(node, zone));
      }
      return time;
    }
    if (node instanceof IntervalExpression
        && node.toString().matches("(?i)INTERVAL ('[\\w .:+-]+'|\\d+)( \\w+)?")) {
      return Expr.literal(node.toString().toUpperCase(Locale.ROOT));
    }
    if (node instanceof TrimFunction trim
        && trim.getTrimSpecification() == null
        && trim.getFromExpression() == null) {
      return Expr.call("trim", read(trim.getExpression()));
    }
    throw unknown(node);
  }

  private Expr in(InExpression in) {
    if (!(in.getRightExpression() instanceof ParenthesedExpressionList<?> list)) {
      throw in.getRightExpression() instanceof Select
          ? new Declined(
              "it has a subquery inside an expression, which a view could change the meaning of")
          : unknown(in);
    }
    List<Expr> args = new ArrayList<>(List.of(operand(in, in.getLeftExpression())));
    args.addAll(readAll(list));
    return Expr.form("? " + (in.isNot() ? "NOT " : "") + "IN (" + holes(list.size()) + ")", args);
  }

  public static Declined unknown(Object node) {
    return new Declined(
        "viewsmith does not know the syntax of " + Words.brief(node.toString(), 60));
  }

  private static Declined ambiguous(Expression node) {
    return new Declined(
        "engines differ on the order of the operators in "
            + Words.brief(node.toString(), 60)
            + "; add parentheses");
  }
}
