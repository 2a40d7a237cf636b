package dev.viewsmith.sql.query;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Token;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The names that PostgreSQL and Spark give to a query's columns. */
public final class ColumnNames {
  private static final Map<String, String> POSTGRES_TYPES =
      Map.of(
          "INTEGER",
          "int4",
          "BIGINT",
          "int8",
          "SMALLINT",
          "int2",
          "DOUBLE",
          "float8",
          "FLOAT",
          "float8",
          "REAL",
          "float4",
          "DECIMAL",
          "numeric",
          "BOOLEAN",
          "bool");

  private ColumnNames() {}

  public static List<String> of(Select query, String sql, Dialect dialect) {
    // PostgreSQL folds a name to lower case unless it is quoted.
    Set<String> quoted =
        Token.split(sql).stream()
            .filter(token -> token.type() == Token.Type.QUOTED_NAME)
            .map(token -> Token.unquote(token.text()))
            .collect(Collectors.toSet());
    return query.items().stream()
        .map(
            item -> {
              if (item.alias() == null) {
                return dialect == Dialect.POSTGRES
                    ? postgres(item.expr()).orElseGet(() -> fallback(item.expr()))
                    : item.expr().toString().replace("count(*)", "count(1)");
              }
              boolean asStored =
                  item.expr().kind() == Expr.Kind.COLUMN
                      && item.alias().equals(item.expr().name())
                      && !Token.split(sql).stream()
                          .anyMatch(
                              token ->
                                  token.type() == Token.Type.WORD && token.is(item.expr().name()));
              return dialect != Dialect.POSTGRES || quoted.contains(item.alias()) || asStored
                  ? item.alias()
                  : item.alias().toLowerCase(Locale.ROOT);
            })
        .toList();
  }

  private static Optional<String> postgres(Expr expr) {
    return switch (expr.kind()) {
      case COLUMN -> Optional.of(expr.name());
      case CALL, AGGREGATE -> Optional.of(expr.name().equals("trim") ? "btrim" : expr.name());
      case CAST -> postgres(expr.arg(0));
      case FORM ->
          expr.name().matches("\\w+\\(.*")
              ? Optional.of(Words.fold(expr.name().replaceFirst("\\(.*", "")))
              : expr.name().contains("AT TIME ZONE")
                  ? Optional.of("timezone")
                  : expr.name().endsWith("ELSE ? END")
                      ? postgres(expr.arg(expr.args().size() - 1))
                      : Optional.empty();
      case LITERAL ->
          expr.name().matches("CURRENT_\\w+|LOCALTIMESTAMP")
              ? Optional.of(Words.fold(expr.name()))
              : Optional.empty();
      default -> Optional.empty();
    };
  }

  private static String fallback(Expr expr) {
    String type = expr.name().replaceFirst("\\(.*", "");
    return expr.kind() == Expr.Kind.CAST
        ? POSTGRES_TYPES.getOrDefault(type, Words.fold(type))
        : expr.kind() == Expr.Kind.FORM && expr.name().startsWith("CASE") ? "case" : "?column?";
  }
}
