package dev.viewsmith.sources.files;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeWriter;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.write.FileSql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the types of a table of text. The first rows only rule types out: a column gets a type
 * when every one of its values is spelt as that type, and is text otherwise.
 */
public final class ColumnTyper {
  private static final int FIRST_ROWS = 200;

  private final Database database;
  private final String relation;
  private final boolean semicolons;

  /** The value that ruled out each text column's last spelling. */
  private final Map<String, String> misfits = new HashMap<>();

  /** The columns whose spelling is not SQL's own, in words. */
  final List<String> found = new ArrayList<>();

  private final TableRef table;

  public ColumnTyper(Database database, String relation, TableRef table, boolean semicolons) {
    this.semicolons = semicolons;
    this.table = table;
    this.database = database;
    this.relation = relation;
  }

  /** Columns among {@code strings} were quoted in JSON, and can be dates but never numbers. */
  public List<TableColumn> types(List<String> columns, Set<String> strings) {
    table
        .columns()
        .keySet()
        .forEach(
            name ->
                Words.choose(
                    "column of " + table.location() + " named", name, columns, each -> each));
    List<List<@Nullable Object>> first =
        database
            .query(
                columns.stream()
                    .map(database.dialect()::quoted)
                    .collect(
                        Collectors.joining(
                            ", ", "SELECT ", " FROM " + relation + " LIMIT " + FIRST_ROWS)))
            .rows();
    Map<String, Deque<Spelling>> open = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      String name = columns.get(i);
      Deque<Spelling> possible = new ArrayDeque<>(Spelling.allowed(table, name));
      boolean declared = table.declared(name).isPresent();
      possible.removeIf(
          spelling ->
              !declared
                  && strings.contains(name)
                  && !PortableTypes.read(spelling.type()).family().isTime());
      boolean seen = declared;
      for (List<@Nullable Object> row : first) {
        seen |= narrow(name, possible, row.get(i));
      }
      if (!seen
          && !narrow(
              name,
              possible,
              database
                  .query(
                      "SELECT min("
                          + database.dialect().quoted(name)
                          + ") FROM "
                          + relation
                          + " WHERE "
                          + FileSql.isPresent(name, database.dialect()))
                  .rows()
                  .get(0)
                  .get(0))) {
        possible.clear();
      }
      open.put(name, possible);
    }
    Map<String, List<Spelling>> settled = new HashMap<>();
    for (open.values().removeIf(Deque::isEmpty);
        !open.isEmpty();
        open.values().removeIf(Deque::isEmpty)) {
      tryFirstSpellings(open, settled);
    }
    Set<String> styles =
        settled.values().stream()
            .filter(
                readings ->
                    readings.size() == 1
                        && !(readings.get(0).format() == null
                            && readings.get(0).type().equals("BIGINT")))
            .map(readings -> readings.get(0).style())
            .collect(Collectors.toSet());
    IntStream.range(0, columns.size())
        .filter(
            i ->
                !settled.containsKey(columns.get(i))
                    && table.declared(columns.get(i)).isEmpty()
                    && !strings.contains(columns.get(i)))
        .forEach(
            i ->
                noteOddText(
                    columns.get(i),
                    first.stream()
                        .map(row -> row.get(i))
                        .filter(Objects::nonNull)
                        .map(Object::toString)
                        .toList()));
    return columns.stream()
        .map(name -> column(name, settled.getOrDefault(name, List.of()), styles))
        .toList();
  }

  /** Tells of text that the user may have meant as numbers or dates, or without its padding. */
  private void noteOddText(String name, List<String> values) {
    long figures =
        values.stream()
            .filter(value -> value.matches("\\W?-?[1-9][\\d.,:/ -]*\\W?|0?\\.\\d+"))
            .count();
    String misfit = misfits.get(name);
    if (misfit != null
        && !misfit.matches("0\\d+")
        && figures * 4 >= values.size() * 3L
        && figures > 0) {
      found.add("'" + name + "' as text, since it holds '" + Words.brief(misfit, 30) + "'");
    } else if (values.stream().anyMatch(value -> !value.equals(value.strip()))) {
      found.add("the spaces around values of '" + name + "' kept");
    }
  }

  /**
   * A column that can be read in two ways follows the table's other columns, and is otherwise left
   * in doubt.
   */
  private TableColumn column(String name, List<Spelling> readings, Set<String> styles) {
    List<Spelling> likely =
        readings.size() < 2
            ? readings
            : readings.stream().filter(reading -> styles.contains(reading.style())).toList();
    if (likely.size() == 1 || readings.isEmpty()) {
      likely.stream()
          .filter(spelling -> spelling.format() != null)
          .forEach(spelling -> found.add("'" + name + "' as " + spelling.label()));
      return readings.isEmpty()
          ? new TableColumn(name, "VARCHAR", null)
          : likely.get(0).column(name);
    }
    return TableColumn.inDoubt(
        name,
        "the column '"
            + name
            + "' of "
            + table.location()
            + " could be written as "
            + readings.get(0).label()
            + " or as "
            + readings.get(1).label()
            + ". Say which in the cube file, as in {table: "
            + CubeWriter.scalar(table.location())
            + ", columns: {"
            + CubeWriter.scalar(name)
            + ": "
            + CubeWriter.scalar(readings.get(0).label())
            + "}}.");
  }

  /** Returns a spelling that fits every value, and any other that does too with another meaning. */
  private List<Spelling> readings(String column, Spelling fitting, Collection<Spelling> others) {
    // Plain numbers are taken as SQL writes them, unless semicolons hint at a language that writes
    // 1.234 for 1234.
    boolean plain = fitting.format() == null && !(semicolons && fitting.type().equals("DOUBLE"));
    return Stream.concat(
            Stream.of(fitting),
            others.stream()
                .filter(other -> !plain && fitting.rivals(other))
                .filter(
                    other ->
                        database
                            .query(
                                "SELECT 1 FROM "
                                    + relation
                                    + " WHERE NOT ("
                                    + other.fits(column, database.dialect())
                                    + ") LIMIT 1")
                            .rows()
                            .isEmpty())
                .limit(1))
        .toList();
  }

  /**
   * Tries each open column's first spelling on every row, and learns from a value that does not
   * fit.
   */
  private void tryFirstSpellings(
      Map<String, Deque<Spelling>> open, Map<String, List<Spelling>> settled) {
    List<@Nullable Object> failing =
        database
            .query(
                open.entrySet().stream()
                    .map(
                        entry ->
                            "min(CASE WHEN NOT ("
                                + entry
                                    .getValue()
                                    .getFirst()
                                    .fits(entry.getKey(), database.dialect())
                                + ") THEN "
                                + database.dialect().quoted(entry.getKey())
                                + " END)")
                    .collect(Collectors.joining(", ", "SELECT ", " FROM " + relation)))
            .rows()
            .get(0);
    int position = 0;
    for (Map.Entry<String, Deque<Spelling>> entry : open.entrySet()) {
      Deque<Spelling> possible = entry.getValue();
      Spelling tried = possible.getFirst();
      Object misfit = failing.get(position++);
      if (misfit == null) {
        settled.put(entry.getKey(), readings(entry.getKey(), tried, possible));
        possible.clear();
      } else {
        ruleOut(entry.getKey(), possible, misfit.toString(), tried::equals);
        narrow(entry.getKey(), possible, misfit);
      }
    }
  }

  /** Drops the spellings that a value does not have, and returns whether there was a value. */
  private boolean narrow(String column, Deque<Spelling> possible, @Nullable Object value) {
    String text = value == null ? "" : value.toString().replaceAll("^\\p{Zs}+|\\p{Zs}+$", "");
    if (FileSql.MISSING.contains(text.toUpperCase(Locale.ROOT))) {
      return false;
    }
    ruleOut(column, possible, text, spelling -> !spelling.pattern().matcher(text).matches());
    return true;
  }

  private void ruleOut(
      String column, Deque<Spelling> possible, String value, Predicate<Spelling> wrong) {
    if (!possible.removeIf(wrong) || !possible.isEmpty()) {
      return;
    }
    misfits.put(column, value);
    if (table.declared(column).isPresent()) {
      throw new InputException(
          table.location()
              + ": the column '"
              + column
              + "' must be read as "
              + table.declared(column).get()
              + ", but it holds '"
              + Words.brief(value, 40)
              + "'.");
    }
  }
}
