package dev.viewsmith.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The names that a cube file can use. They match without regard to case, whatever the engine. */
final class CubeNames {
  /** What plans that have no exact types call a decimal of any length. */
  private static final String ANY_DECIMAL = "DECIMAL(38,10)";

  private final Map<String, Table> tables = new LinkedHashMap<>();
  private final Table fact;
  private final Dialect home;

  CubeNames(Table fact, Dialect home) {
    this.fact = fact;
    this.home = home;
    tables.put(fact.name(), fact);
  }

  void add(String join, Table table) {
    if (alias(join).isPresent()) {
      throw new InputException(
          "The join '" + join + "' has the name of the fact table or of another join. Rename it.");
    }
    tables.put(join, table);
  }

  Table table(String alias) {
    return requireNonNull(tables.get(alias), alias);
  }

  SqlType typeOf(TableColumn column) {
    if (column.exact() != null) {
      return home.readType(column.exact());
    }
    return fact.parts().isEmpty() && column.type().equals(ANY_DECIMAL)
        ? SqlTypes.NUMERIC
        : PortableTypes.read(column.type());
  }

  /** Resolves {@code column} or {@code join.column}. A column's own name may hold dots. */
  Expr.Column reference(String text) {
    int dot = text.indexOf('.');
    boolean whole =
        dot < 0
            || fact.column(text).isPresent()
            || (alias(text.substring(0, dot)).isEmpty() && !owners(text).isEmpty());
    return whole ? bare(text) : column(text.substring(0, dot), text.substring(dot + 1));
  }

  Expr.Column resolve(Expr.Name name) {
    List<Identifier> parts = name.parts();
    // Where two columns differ only in case, a name without quotes means the one in lower case.
    String column =
        name.last().quoted() ? name.last().text() : name.last().text().toLowerCase(Locale.ROOT);
    return parts.size() == 1 ? bare(column) : column(parts.get(parts.size() - 2).text(), column);
  }

  private List<String> owners(String column) {
    return tables.keySet().stream()
        .filter(alias -> table(alias).column(column).isPresent())
        .toList();
  }

  private Expr.Column bare(String name) {
    List<String> owners = owners(name);
    if (owners.isEmpty()) {
      throw unknown(
          "there is no column '"
              + name
              + "' in "
              + fact.location()
              + (tables.size() > 1 ? " or its joins. " : ". ")
              + Words.suggest(
                  name,
                  tables.values().stream()
                      .flatMap(table -> table.columnNames().stream())
                      .distinct()
                      .toList()));
    }
    if (owners.size() > 1 && !owners.contains(fact.name())) {
      throw unknown(
          "the column '%s' is in %s. Write %s.%1$s or %s.%1$s"
              .formatted(name, String.join(" and ", owners), owners.get(0), owners.get(1)));
    }
    return column(owners.get(0), name);
  }

  Expr.Column column(String owner, String name) {
    String alias =
        alias(owner)
            .orElseThrow(
                () ->
                    unknown(
                        "there is no join '"
                            + owner
                            + "'. "
                            + Words.suggest(owner, tables.keySet())));
    Table table = table(alias);
    TableColumn column =
        table
            .column(name)
            .orElseThrow(
                () ->
                    unknown(
                        "there is no column '"
                            + name
                            + "' in "
                            + table.location()
                            + ". "
                            + Words.suggest(name, table.columnNames())));
    if (column.doubt().isPresent()) {
      throw unknown(column.doubt().get());
    }
    return new Expr.Column(alias, column.name(), typeOf(column));
  }

  private Optional<String> alias(String name) {
    return tables.keySet().stream()
        .filter(alias -> Words.fold(alias).equals(Words.fold(name)))
        .findFirst();
  }

  private static Declined unknown(String reason) {
    return new Declined(Cause.NAME, reason);
  }
}
