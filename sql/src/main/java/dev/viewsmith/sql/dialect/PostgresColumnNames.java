package dev.viewsmith.sql.dialect;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.type.SqlType;
import java.util.Optional;
import java.util.function.Function;

/** Names a column as {@code FigureColname} in PostgreSQL's {@code parse_target.c} does. */
record PostgresColumnNames(
    Dialect dialect, Function<Expr.Subquery, Optional<String>> subqueryName) {
  /** A weak name gives way to that of a cast or a CASE around it. */
  private record Found(String name, boolean strong) {}

  private static final Found NONE = new Found("?column?", false);

  Optional<String> name(Expr expr) {
    return find(expr).map(Found::name);
  }

  private static Optional<Found> strong(String name) {
    return Optional.of(new Found(name, true));
  }

  private Optional<Found> find(Expr expr) {
    if (expr instanceof Expr.Name name) {
      return strong(dialect.fold(name.last()));
    } else if (expr instanceof Expr.Column column) {
      return strong(column.name());
    } else if (expr instanceof Expr.Call call) {
      return strong(call.name());
    } else if (expr instanceof Expr.Aggregate aggregate) {
      return strong(aggregate.name());
    } else if (expr instanceof Expr.Window window) {
      return find(window.function());
    } else if (expr instanceof Expr.Extract) {
      return strong("extract");
    } else if (expr instanceof Expr.Session session) {
      return strong(BaseDialect.lowerAscii(session.name()));
    } else if (expr instanceof Expr.Collate collate) {
      return find(collate.value());
    } else if (expr instanceof Expr.Cast cast) {
      return orWeak(cast.value(), typeName(cast.type()));
    } else if (expr instanceof Expr.Interval) {
      return Optional.of(new Found("interval", false));
    } else if (expr instanceof Expr.Case choice) {
      return orWeak(requireNonNullElse(choice.otherwise(), Exprs.NULL), "case");
    } else if (expr instanceof Expr.Subquery query) {
      return switch (query.kind()) {
        case EXISTS -> strong("exists");
        case ARRAY -> strong("array");
        case VALUE, ROWS -> subqueryName.apply(query).flatMap(PostgresColumnNames::strong);
      };
    } else if (expr instanceof Expr.Operation operation) {
      return operation(operation);
    }
    // TRUE and FALSE were named "bool" before version 15.
    boolean unsure =
        expr instanceof Expr.Unread
            || expr instanceof Expr.Outer
            || expr.equals(Exprs.TRUE)
            || expr.equals(Exprs.FALSE);
    return unsure ? Optional.empty() : Optional.of(NONE);
  }

  private Optional<Found> orWeak(Expr inner, String name) {
    return inner instanceof Expr.Literal
        ? Optional.of(new Found(name, false))
        : find(inner).map(found -> found.strong() ? found : new Found(name, false));
  }

  private Optional<Found> operation(Expr.Operation expr) {
    return switch (expr.operator()) {
      case TRIM_BOTH -> strong("btrim");
      case TRIM_LEADING -> strong("ltrim");
      case TRIM_TRAILING -> strong("rtrim");
      case POSITION -> strong("position");
      case AT_TIME_ZONE -> strong("timezone");
      case ARRAY -> strong("array");
      case ROW -> strong("row");
      case SUBSCRIPT -> find(expr.arg(0));
      default -> Optional.of(NONE);
    };
  }

  /**
   * Returns the name that the catalog has for a type, to which the grammar turns the standard's.
   */
  private static String typeName(SqlType written) {
    SqlType type = Types.element(written);
    if (type instanceof SqlType.Whole whole) {
      return "int" + whole.bits() / 8;
    } else if (type instanceof SqlType.Floating floating) {
      return "float" + floating.bits() / 8;
    } else if (type instanceof SqlType.Text text) {
      return switch (text.form()) {
        case TEXT -> "text";
        case VARYING -> "varchar";
        case PADDED -> "bpchar";
      };
    } else if (type instanceof SqlType.Named named && !Types.isInterval(type)) {
      return named.name().get(named.name().size() - 1);
    }
    return switch (type.family()) {
      case DECIMAL -> "numeric";
      case BOOLEAN -> "bool";
      case DATE -> "date";
      case TIMESTAMP -> "timestamp";
      case INSTANT -> "timestamptz";
      default -> "interval";
    };
  }
}
