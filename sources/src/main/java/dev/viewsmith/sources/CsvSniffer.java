package dev.viewsmith.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sql.table.FilePart;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Finds a delimited file's separator and header from its first line. */
final class CsvSniffer {
  private static final List<String> SEPARATORS = List.of(",", "\t", ";", "|");
  private static final int HEAD_BYTES = 1 << 18;

  private CsvSniffer() {}

  static FilePart sniff(Path file) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      String head = new String(in.readNBytes(HEAD_BYTES), UTF_8).replaceFirst("^\uFEFF", "");
      if (head.isBlank()) {
        throw new InputException(file + " is empty.");
      }
      if (head.contains("\0")) {
        throw new InputException(file + " is not UTF-8 text. Save it as UTF-8.");
      }
      String separator =
          SEPARATORS.stream()
              .max(Comparator.comparingInt(each -> header(head, each).size()))
              .orElseThrow();
      return new FilePart(
          FilePart.Format.CSV,
          List.of(file.toString()),
          header(head, separator),
          new FilePart.CsvLayout(separator, 1));
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  private static List<String> header(String head, String separator) {
    try (CSVParser parser =
        CSVParser.parse(
            head, CSVFormat.RFC4180.builder().setDelimiter(separator).setTrim(true).get())) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }
}
