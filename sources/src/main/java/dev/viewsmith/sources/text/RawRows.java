package dev.viewsmith.sources.text;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.table.FilePart;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Streams the rows of delimited text or of a worksheet as they stand, titles and all. */
final class RawRows {
  private RawRows() {}

  /** Hears a row and the line that it ends on, and says whether to go on. */
  interface Listener {
    boolean row(List<String> fields, long line) throws IOException;
  }

  static boolean isWorkbook(Path file) {
    return file.toString().matches("(?i).*\\.xls[xm]");
  }

  static void read(Path file, FilePart.CsvLayout layout, Listener listener) throws IOException {
    if (isWorkbook(file)) {
      sheet(file, layout.sheet(), listener);
      return;
    }
    try (Reader text =
        TextFiles.skipMark(
            new InputStreamReader(
                TextFiles.bytes(file), Charset.forName(layout.encoding()).newDecoder()))) {
      delimited(text, layout.separator(), listener);
    }
  }

  /** A separator that ends in a space means that fields are padded. */
  static void delimited(Reader text, String separator, Listener listener) throws IOException {
    CSVParser parser =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator.substring(0, 1))
            .setIgnoreSurroundingSpaces(separator.length() > 1)
            .get()
            .parse(text);
    try {
      for (CSVRecord record : parser) {
        if (!listener.row(record.toList(), parser.getCurrentLineNumber())) {
          return;
        }
      }
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private static void sheet(Path file, @Nullable String name, Listener listener)
      throws IOException {
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
      Sheet sheet =
          name == null
              ? workbook.getFirstSheet()
              : Words.choose("sheet", name, workbook.getSheets().toList(), Sheet::getName);
      try (Stream<Row> rows = sheet.openStream()) {
        for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
          Row row = each.next();
          if (!listener.row(row.stream().map(RawRows::text).toList(), row.getRowNum())) {
            return;
          }
        }
      }
    } catch (org.dhatim.fastexcel.reader.ExcelReaderException e) {
      throw new IOException("it is not a workbook that can be read", e);
    }
  }

  /** A spreadsheet holds a date as a number that only its format tells apart. */
  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getValue() == null) {
      return "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getText();
    }
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        Objects.requireNonNullElse(cell.getDataFormatString(), "")
            .replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.", "");
    if ((id >= 14 && id <= 17) || id == 22 || format.matches("(?i).*[dy].*")) {
      LocalDateTime time =
          org.dhatim.fastexcel.reader.CellType.NUMBER.equals(cell.getType())
              ? cell.asDate()
              : LocalDateTime.of(1899, 12, 30, 0, 0)
                  .plusSeconds(Math.round(number.doubleValue() * 86_400));
      return time.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? time.toLocalDate().toString()
          : time.toString();
    }
    return format.matches("00+") && number.signum() >= 0
        ? "0".repeat(Math.max(0, format.length() - number.toPlainString().length()))
            + number.toPlainString()
        : number.round(new MathContext(15)).stripTrailingZeros().toPlainString();
  }
}
