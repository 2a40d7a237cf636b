package dev.viewsmith.sources.files;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.write.FileSql;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a text file can spell the values of a type.
 *
 * @param format a sample number or a strptime pattern, where the spelling is not SQL's own
 * @param pattern what every value must match, in the syntax that Java and DuckDB share
 */
record Spelling(String type, @Nullable String format, Pattern pattern) {
  /** A whole number has no leading zero: 007 is a code. */
  private static final String WHOLE = "(0|[1-9]\\d*)";

  private static final String DAY = "\\d{4}-\\d{2}-\\d{2}";
  private static final String TIME = "[ T]\\d{2}:\\d{2}(:\\d{2}(\\.\\d+)?)?";
  private static final String CLOCK = "( \\d{1,2}:\\d{2}(:\\d{2}(\\.\\d+)?)?( [AaPp][Mm])?)?";
  private static final List<String> NUMBER_FORMATS =
      List.of("1,234.5", "1.234,5", "1 234,5", "1 234.5", "1'234.5");
  private static final List<String> DATE_FORMATS =
      List.of(
          "%Y-%m-%d",
          "%Y/%m/%d",
          "%Y.%m.%d",
          "%d/%m/%Y",
          "%m/%d/%Y",
          "%d.%m.%Y",
          "%d-%m-%Y",
          "%m-%d-%Y",
          "%d/%m/%y",
          "%m/%d/%y",
          "%d.%m.%y",
          "%d-%b-%Y",
          "%d-%b-%y",
          "%d %b %Y",
          "%d %B %Y",
          "%b %d, %Y",
          "%B %d, %Y");

  /** In the order in which they are tried. A column that fits none is text. */
  private static final List<Spelling> ALL =
      Stream.of(
              Stream.of(
                  of("BIGINT", null, "-?" + WHOLE),
                  of("DECIMAL(38,0)", null, "-?" + WHOLE),
                  // A double holds 15 digits, so longer amounts are tried as exact decimals first.
                  of(
                      "DOUBLE",
                      null,
                      "-?((0|[1-9]\\d{0,11})(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?|NaN|-?[Ii]nf(inity)?"),
                  of("DECIMAL(38,10)", null, "-?(" + WHOLE + "(\\.\\d{0,10})?|\\.\\d{1,10})"),
                  of(
                      "DOUBLE",
                      null,
                      "-?(" + WHOLE + "\\.\\d*|0|[1-9]\\d{0,14}|\\.\\d+)([eE][+-]?\\d+)?"),
                  of("BOOLEAN", null, "(?i)true|false"),
                  of("DATE", null, DAY),
                  of("TIMESTAMP", null, DAY + "(" + TIME + ")?"),
                  of("TIMESTAMPTZ", null, DAY + "(" + TIME + " ?(Z|UTC|[+-]\\d{2}(:?\\d{2})?)?)?")),
              NUMBER_FORMATS.stream().flatMap(Spelling::numbers),
              DATE_FORMATS.stream().flatMap(Spelling::dates))
          .flatMap(each -> each)
          .toList();

  /** Spellings that would take codes for numbers or dates, unless the cube file asks for them. */
  private static final List<Spelling> ON_REQUEST =
      Stream.concat(
              Stream.of(
                  of("BIGINT", null, "[+-]?\\d+"),
                  of("DOUBLE", null, "[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")),
              dates("%Y%m%d"))
          .toList();

  private static Spelling of(String type, @Nullable String format, String pattern) {
    return new Spelling(type, format, Pattern.compile(pattern));
  }

  private static Stream<Spelling> numbers(String format) {
    String whole = "-?(" + WHOLE + "|[1-9]\\d{0,2}([" + FileSql.thousands(format) + "]\\d{3})+)";
    return Stream.of(
        of("BIGINT", format, whole),
        of("DOUBLE", format, whole + "([" + format.charAt(5) + "]\\d+)?"));
  }

  private static Stream<Spelling> dates(String format) {
    String day =
        format
            .replace(".", "\\.")
            .replace("%Y", "\\d{4}")
            .replace("%y", "\\d{2}")
            .replace("%b", "[A-Za-z]{3}")
            .replace("%B", "[A-Za-z]{3,9}")
            .replaceAll("%[dm]", "\\\\d{1,2}");
    return Stream.of(of("DATE", format, day), of("TIMESTAMP", format, day + CLOCK));
  }

  /** Returns the format as people write it, such as DD/MM/YYYY. */
  String label() {
    return format == null
        ? (isNumber() ? "1234.5" : "YYYY-MM-DD")
        : format
            .replace("%Y", "YYYY")
            .replace("%y", "YY")
            .replace("%m", "MM")
            .replace("%d", "DD")
            .replace("%b", "Mon")
            .replace("%B", "Month");
  }

  boolean isNumber() {
    return PortableTypes.read(type).family().isNumber();
  }

  /**
   * Returns "," or "." for a number, "day-first" or "month-first" for a date whose order matters,
   * and else nothing.
   */
  String style() {
    if (isNumber()) {
      return format == null ? "." : format.substring(5, 6);
    }
    return format == null || !format.matches("%[dm].%[dm].*")
        ? ""
        : format.startsWith("%d") ? "day-first" : "month-first";
  }

  /** Returns whether the same text would be another value in the other spelling. */
  boolean rivals(Spelling other) {
    return isNumber() == other.isNumber()
        && !style().isEmpty()
        && !other.style().isEmpty()
        && !style().equals(other.style());
  }

  /**
   * Returns the spellings that a column may have, given what the cube file says of it and of its
   * table.
   */
  static List<Spelling> allowed(TableRef table, String column) {
    Optional<String> declared = table.declared(column);
    List<Spelling> spellings =
        declared.isEmpty() ? ALL : Stream.concat(ALL.stream(), ON_REQUEST.stream()).toList();
    Function<Spelling, String> kind =
        spelling ->
            DeclaredType.of(PortableTypes.read(spelling.type()).family()).orElseThrow().toString();
    Optional<String> wanted =
        declared.map(
            text ->
                Words.choose(
                    "column type or format",
                    text,
                    Stream.concat(
                            Arrays.stream(DeclaredType.values()).map(Object::toString),
                            spellings.stream().map(Spelling::label))
                        .distinct()
                        .toList(),
                    each -> each));
    Optional<String> decimal =
        table
            .option("decimal")
            .map(mark -> Words.choose("decimal mark", mark, List.of(".", ","), each -> each));
    Optional<String> dates =
        table
            .option("dates")
            .map(
                order ->
                    Words.choose(
                        "order of dates",
                        order,
                        List.of("day-first", "month-first"),
                        each -> each));
    return spellings.stream()
        .filter(
            spelling ->
                wanted.filter(spelling.label()::equals).isPresent()
                    || (wanted.filter(name -> !name.equals(kind.apply(spelling))).isEmpty()
                        && (spelling.style().isEmpty()
                            || (spelling.format() == null && spelling.type().equals("BIGINT"))
                            || (spelling.isNumber() ? decimal : dates)
                                .orElse(spelling.style())
                                .equals(spelling.style()))))
        .filter(
            spelling ->
                !spelling.type().equals("BOOLEAN") || wanted.filter("YYYY-MM-DD"::equals).isEmpty())
        .toList();
  }

  TableColumn column(String name) {
    return new TableColumn(name, type, format);
  }

  /** Returns a condition that holds for a value which is missing or spelt in this way. */
  String fits(String name, Dialect dialect) {
    String column = dialect.quoted(name);
    // Most values of a number column are as the engine prints them, which is far quicker to test.
    String quick =
        type.equals("BIGINT") && format == null
            ? " WHEN CAST(TRY_CAST("
                + column
                + " AS BIGINT) AS "
                + dialect.type(SqlTypes.TEXT)
                + ") = "
                + column
                + " THEN true"
            : "";
    return "CASE"
        + quick
        + " WHEN "
        + FileSql.isPresent(name, dialect)
        + " THEN "
        + dialect.patternTest()
        + "(trim("
        + column
        + "), "
        + dialect.text("^(?:" + pattern.pattern() + ")$")
        + ") AND "
        + FileSql.convert(column(name), dialect)
        + " IS NOT NULL ELSE true END";
  }
}
