package dev.viewsmith.sources.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sql.table.FilePart;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a delimited file's encoding, separator and header from its start, unless the cube file
 * gives them.
 */
public record CsvSniffer(Path file, TableRef table) {
  private static final List<String> SEPARATORS = List.of(",", "\t", ";", "|");
  private static final int ROWS_LOOKED_AT = 200;

  /** A row with fewer filled fields than this share of the usual row's is a title. */
  private static final double HEADER_FILL = 0.6;

  /** The first rows under one separator, and which of them is the header. */
  private record Reading(String separator, List<List<String>> rows, int header) {
    List<String> names() {
      return rows.get(header);
    }

    double score() {
      List<List<String>> data = rows.stream().skip(header).filter(row -> filled(row) > 0).toList();
      return filled(names()) < 2
          ? 0
          : (double) data.stream().filter(row -> row.size() == names().size()).count() / data.size()
              + names().size() / 1e4;
    }
  }

  static long filled(List<String> row) {
    return row.stream().filter(field -> !field.isBlank()).count();
  }

  public FilePart sniff() {
    try {
      String sheet = table.option("sheet").orElse(null);
      if (RawRows.isWorkbook(file)) {
        List<List<String>> rows = new ArrayList<>();
        RawRows.read(
            file,
            new FilePart.CsvLayout(",", 0, "UTF-8", sheet, true),
            (row, line) -> rows.add(row) && rows.size() < ROWS_LOOKED_AT);
        return part(reading(",", rows).orElseThrow(this::empty), UTF_8, sheet, true);
      }
      return sniff(TextFiles.head(file));
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  /** Finds the layout of delimited text from its first bytes. */
  public FilePart sniff(byte[] head) {
    Charset encoding =
        table.option("encoding").map(CsvSniffer::charset).orElseGet(() -> TextFiles.encoding(head));
    String text = new String(head, encoding).replaceFirst("^\uFEFF", "");
    if (text.contains("\0")) {
      throw new InputException(
          file + " is not text, Parquet or an .xlsx workbook. Save it as one of those.");
    }
    List<String> separators =
        table.option("separator").map(CsvSniffer::separator).map(List::of).orElse(SEPARATORS);
    Reading best =
        separators.stream()
            .flatMap(separator -> reading(separator, rows(text, separator)).stream())
            .max(Comparator.comparingDouble(Reading::score))
            .orElseThrow(this::empty);
    boolean padded =
        best.names().size() > 1
            && best.rows().stream()
                .skip(best.header())
                .filter(row -> filled(row) > 0)
                .limit(2)
                .allMatch(
                    row ->
                        row.stream()
                            .skip(1)
                            .allMatch(field -> field.isEmpty() || field.startsWith(" ")));
    String spaced = best.separator() + " ";
    return part(
        padded ? reading(spaced, rows(text, spaced)).orElse(best) : best,
        encoding,
        null,
        padded || best.header() > 0 || !encoding.equals(UTF_8));
  }

  private InputException empty() {
    return new InputException(
        file + " has no header row. It is empty, or a quote in its first line is never closed.");
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "There is no encoding '"
              + name
              + "'. Use a name such as UTF-8, UTF-16LE or windows-1250.",
          e);
    }
  }

  private static String separator(String given) {
    String separator = given.matches("(?i)tab|\\\\t") ? "\t" : given;
    if (!separator.matches("[^\"\r\n]")) {
      throw new InputException("A separator is one character, or 'tab', not '" + given + "'.");
    }
    return separator;
  }

  private static List<List<String>> rows(String text, String separator) {
    List<List<String>> rows = new ArrayList<>();
    try {
      RawRows.delimited(
          new StringReader(text),
          separator,
          (row, line) -> rows.add(row) && rows.size() < ROWS_LOOKED_AT);
    } catch (IOException e) {
      // The wrong separator, or the cut at the end of the start, breaks a quoted field. The rows
      // before it still count.
    }
    return rows;
  }

  private Optional<Reading> reading(String separator, List<List<String>> rows) {
    Optional<String> given = table.option("skip");
    if (given.filter(skip -> !skip.matches("\\d{1,2}")).isPresent()) {
      throw new InputException("'skip' is the number of rows above the header, from 0 to 99.");
    }
    int usual =
        rows.stream()
            .filter(row -> filled(row) > 0)
            .collect(Collectors.groupingBy(List::size, TreeMap::new, Collectors.counting()))
            .descendingMap()
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(1);
    long most = rows.stream().mapToLong(CsvSniffer::filled).max().orElse(0);
    IntPredicate isHeader =
        i ->
            filled(rows.get(i)) >= Math.max(1, HEADER_FILL * (double) Math.min(most, usual))
                && !rows.get(i).get(0).matches("sep=.?")
                && !(rows.get(i).size() < usual
                    && (rows.get(i).get(0).startsWith("#")
                        || (i + 1 < rows.size() && filled(rows.get(i + 1)) == 0)));
    return IntStream.range(0, rows.size())
        .filter(given.<IntPredicate>map(skip -> i -> i == Integer.parseInt(skip)).orElse(isHeader))
        .mapToObj(header -> new Reading(separator, rows, header))
        .findFirst();
  }

  private FilePart part(Reading reading, Charset encoding, @Nullable String sheet, boolean copied) {
    List<String> names = reading.names();
    return new FilePart(
        FilePart.Format.CSV,
        List.of(file.toString()),
        IntStream.range(0, names.size())
            .mapToObj(
                i ->
                    names.get(i).isBlank()
                        ? "column" + (i + 1)
                        : names.get(i).replaceAll("^[\\s\\p{Zs}]+|[\\s\\p{Zs}]+$", ""))
            .toList(),
        new FilePart.CsvLayout(
            reading.separator(), reading.header() + 1, encoding.name(), sheet, copied));
  }
}
