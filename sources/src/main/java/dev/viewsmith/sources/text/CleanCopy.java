package dev.viewsmith.sources.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.table.FilePart;
import java.io.BufferedWriter;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Copies files that DuckDB cannot read as they stand into plain CSV in UTF-8, row for row. */
public final class CleanCopy {
  private CleanCopy() {}

  /** Returns the part itself, or if it needs copying, a part of copies in a folder. */
  public static FilePart of(FilePart part, Path folder, Progress progress) {
    FilePart.CsvLayout layout = part.layout();
    if (layout == null || !layout.copied()) {
      return part;
    }
    Disk.createFolder(folder);
    List<String> copies =
        part.files().stream()
            .map(
                file -> {
                  Path copy =
                      folder.resolve(
                          UUID.nameUUIDFromBytes((file + layout).getBytes(UTF_8)) + ".csv");
                  Disk.write(
                      copy, out -> copy(Path.of(file), layout, part.header(), out, progress));
                  return copy.toString();
                })
            .toList();
    return new FilePart(
        FilePart.Format.CSV,
        copies,
        part.header(),
        new FilePart.CsvLayout(",", 1, UTF_8.name(), null, false));
  }

  private static void copy(
      Path file,
      FilePart.CsvLayout layout,
      List<String> header,
      OutputStream out,
      Progress progress)
      throws IOException {
    CSVPrinter printer =
        new CSVPrinter(
            new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16), CSVFormat.RFC4180);
    printer.printRecord(IntStream.range(0, header.size()).mapToObj(i -> "c" + i));
    long[] rows = {0};
    try {
      RawRows.read(
          file,
          layout,
          (fields, line) -> {
            Task.checkCancelled(progress);
            if (++rows[0] > layout.skip()) {
              boolean fits =
                  fields.size() == header.size()
                      || CsvSniffer.filled(fields) == 0
                      || (fields.size() > header.size()
                          ? CsvSniffer.filled(fields.subList(header.size(), fields.size())) == 0
                          : RawRows.isWorkbook(file));
              if (!fits) {
                throw new InputException(
                    file
                        + ", line "
                        + line
                        + ": the row has "
                        + (fields.size() > header.size() ? "more" : "fewer")
                        + " fields than the header's "
                        + header.size()
                        + ": "
                        + Words.brief(String.join(layout.separator(), fields), 80)
                        + "\nMend the row, or quote a field that holds the separator.");
              }
              printer.printRecord(
                  IntStream.range(0, header.size())
                      .mapToObj(
                          i ->
                              i < fields.size() && CsvSniffer.filled(fields) > 0
                                  ? fields.get(i)
                                  : ""));
            }
            return true;
          });
    } catch (CharacterCodingException e) {
      throw new InputException(
          file
              + " is not "
              + layout.encoding()
              + " text throughout. Give the table its 'encoding' in the cube file, or save it as"
              + " UTF-8.",
          e);
    } catch (CSVException e) {
      throw new InputException(
          file
              + ", after row "
              + rows[0]
              + ": a quoted field does not end where it should. Double any quote inside a quoted"
              + " field.",
          e);
    } catch (ZipException | EOFException e) {
      throw new InputException(file + " is damaged or cut short.", e);
    }
    printer.flush();
  }
}
