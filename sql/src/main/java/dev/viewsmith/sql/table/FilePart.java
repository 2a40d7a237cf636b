package dev.viewsmith.sql.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Files that are read alike.
 *
 * @param header the column names in the order of the files, for text
 */
public record FilePart(
    Format format, List<String> files, List<String> header, @Nullable CsvLayout layout) {
  /** The formats that DuckDB reads for us. */
  public enum Format {
    CSV,
    JSON,
    PARQUET
  }

  /**
   * How delimited text is laid out.
   *
   * @param skip the rows before the first row of data, the header included
   * @param copied whether DuckDB reads a clean copy, because it cannot read the files as they stand
   */
  public record CsvLayout(
      String separator, int skip, String encoding, @Nullable String sheet, boolean copied) {}

  public FilePart {
    files = List.copyOf(files);
    header = List.copyOf(header);
  }

  /** Starts a file's name that is a glob for DuckDB to expand. */
  public static final String GLOB = "glob:";

  public FilePart withFiles(List<String> others) {
    return new FilePart(format, others, header, layout);
  }
}
