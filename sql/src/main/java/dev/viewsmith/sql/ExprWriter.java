package dev.viewsmith.sql;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes expressions as SQL. Every operand gets parentheses, so no engine's precedence matters. */
record ExprWriter(Dialect dialect, boolean quoted) {
  static final String AT_TIME_ZONE = "? AT TIME ZONE ?";

  /** Forms whose own words or brackets mark where they start and end. */
  private static final Pattern ENCLOSED =
      Pattern.compile(
          "(CASE |EXTRACT\\(|TRIM\\(|INTERVAL |ROLLUP |CUBE |GROUPING SETS |\\(|\\w+\\().*");

  String write(Expr expr) {
    return switch (expr.kind()) {
      case COLUMN -> column(expr);
      case LITERAL, PARAMETER -> expr.name();
      case TEXT -> dialect.text(expr.name());
      case CALL -> expr.name() + "(" + list(expr.args()) + ")";
      case AGGREGATE ->
          expr.name()
              + "("
              + (expr.isDistinct() ? "DISTINCT " : "")
              + (expr.args().isEmpty() ? "*" : list(expr.args()))
              + ")";
      case CAST -> "CAST(" + write(expr.arg(0)) + " AS " + dialect.type(expr.name()) + ")";
      case BINARY -> left(expr) + " " + expr.name() + " " + operand(expr.arg(1));
      case FORM -> form(expr);
    };
  }

  private String column(Expr column) {
    if (!quoted) {
      return column.name();
    }
    return (column.qualifier().isEmpty() ? "" : dialect.name(column.qualifier()) + ".")
        + dialect.name(column.name());
  }

  private String left(Expr binary) {
    boolean chain =
        List.of("AND", "OR").contains(binary.name())
            && binary.arg(0).is(Expr.Kind.BINARY, binary.name());
    return chain ? write(binary.arg(0)) : operand(binary.arg(0));
  }

  private String form(Expr form) {
    if (dialect == Dialect.SPARK && form.name().equals(AT_TIME_ZONE)) {
      return "from_utc_timestamp(" + list(form.args()) + ")";
    }
    String[] pieces = form.name().split("\\?", -1);
    StringBuilder sql = new StringBuilder(pieces[0]);
    for (int i = 1; i < pieces.length; i++) {
      boolean delimited =
          pieces[i - 1].matches(".*(\\(|, |BY |WHEN |THEN |ELSE )") && !pieces[i].isEmpty();
      sql.append(delimited ? write(form.arg(i - 1)) : operand(form.arg(i - 1))).append(pieces[i]);
    }
    return sql.toString();
  }

  private String operand(Expr expr) {
    boolean open =
        expr.kind() == Expr.Kind.BINARY
            || (expr.kind() == Expr.Kind.FORM && !ENCLOSED.matcher(expr.name()).matches());
    return open ? "(" + write(expr) + ")" : write(expr);
  }

  private String list(List<Expr> args) {
    return args.stream().map(this::write).collect(Collectors.joining(", "));
  }
}
