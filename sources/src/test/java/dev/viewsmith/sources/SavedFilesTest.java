package dev.viewsmith.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sources.text.CleanCopy;
import dev.viewsmith.sources.text.TextFiles;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.FileSql;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files as people really save them. */
class SavedFilesTest {
  private static final String CLEAN =
      """
      town,code,price,day
      Köln,007,1.5,2024-04-03
      Köln,07,1234.75,2024-04-25
      Šibenik,7,4,2024-12-01
      NA,7,1,2024-12-01
      """;
  private static final String CUBE =
      "{fact: f.csv, dimensions: {t: town, c: code, p: price, d: {time: day, grains: month}}}";

  private Scratch files;

  @BeforeEach
  void makeFolder(@TempDir Path folder) {
    files = new Scratch(folder);
  }

  private String rows(String cube) {
    try (Source source = files.open(cube)) {
      String read = source.database().query("FROM f").rows().toString();
      Table exported =
          source
              .star()
              .fact()
              .withParts(
                  source.star().fact().parts().stream()
                      .map(part -> CleanCopy.of(part, files.folder(), Progress.NONE))
                      .toList());
      try (DuckDb other = DuckDb.open(List.of(files.folder()), Progress.NONE)) {
        assertEquals(read, other.query(FileSql.typed(exported)).rows().toString());
      }
      return read;
    }
  }

  static Stream<byte[]> savings() {
    String semicolons = CLEAN.replace(',', ';');
    return Stream.concat(
        Stream.of(
            ("\uFEFF" + CLEAN).getBytes(StandardCharsets.UTF_16BE),
            CLEAN.replace(',', '\t').getBytes(StandardCharsets.UTF_16LE),
            semicolons.replace('.', ',').getBytes(TextFiles.WINDOWS)),
        Stream.of(
                "\uFEFF" + CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.replace("\nNA", "\r\nNA"),
                "Sales 2025,,,\n\n" + CLEAN,
                "sep=;\n" + semicolons,
                CLEAN.replace("\nNA", "\n\n,,,\n  \nNA") + ",,,\n",
                CLEAN.replace("town,code", "TOWN , Code"),
                CLEAN.replace(",", ", "),
                CLEAN.replace(',', '|'),
                CLEAN.replace("1234.75", "\"1,234.75\""),
                semicolons.replace("1234.75", "1.234,75").replace("1.5", "1,5"),
                CLEAN.replaceAll("(\\d{4})-(..)-(..)", "$3/$2/$1"),
                CLEAN.replaceAll("(\\d{4})-0?(\\d+)-0?(\\d+)", "$2/$3/$1"),
                CLEAN.replaceAll("(\\d{4})-(..)-(..)", "$3.$2.$1"),
                CLEAN
                    .replaceAll("(\\d{4})-04-(..)", "$2-Apr-$1")
                    .replace("2024-12-01", "01-Dec-2024"))
            .map(text -> text.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @MethodSource("savings")
  void everySavingGivesTheCleanRowsHereAndInAnExport(byte[] content) {
    files.write("f.csv", CLEAN);
    String clean = rows(CUBE);
    files.write("f.csv", content);
    assertEquals(clean, rows(CUBE));
  }

  @Test
  void aCodePageIsFoundLateInAFile() {
    files.write("f.csv", ("k\n" + "Bonn\n".repeat(100_000) + "Köln\n").getBytes(TextFiles.WINDOWS));
    assertTrue(rows("{fact: f.csv, dimensions: {k: k}}").endsWith("[Köln]]"));
  }

  @Test
  void whatIsAmbiguousIsNamedAndCanBeSettled() {
    files.write("f.csv", "d;n;k\n03/04/2024;1,234;a\n");
    files.refuses(
        "{fact: f.csv, dimensions: {d: {time: d, grains: day}}}",
        "'d'",
        "DD/MM/YYYY",
        "MM/DD/YYYY");
    files.refuses("{fact: f.csv, dimensions: {n: n}}", "'n'", "1.234,5");
    assertEquals(List.of(1L, 1L), files.counts("{fact: f.csv, dimensions: {k: k}}", "k"));
    assertEquals(
        "[[2024-04-03, 1.234, a]]",
        rows("{fact: {table: f.csv, decimal: ',', columns: {d: DD/MM/YYYY}}, dimensions: {n: n}}"));
    assertEquals(
        "[[2024-03-04, 1234, a]]",
        rows(
            "{fact: {table: f.csv, dates: month-first, columns: {n: '1,234.5'}}, dimensions: {n:"
                + " n}}"));
    files.refuses("{fact: {table: f.csv, columns: {kk: text}}, dimensions: {k: k}}", "'kk'");
  }

  @Test
  void aWorkbookIsReadWithItsDates() {
    Disk.write(
        files.folder().resolve("f.xlsx"),
        out -> {
          try (org.dhatim.fastexcel.Workbook workbook =
              new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
            org.dhatim.fastexcel.Worksheet sheet = workbook.newWorksheet("Sales");
            sheet.value(0, 0, "A title");
            List.of("code", "day", "price")
                .forEach(
                    name -> sheet.value(2, List.of("code", "day", "price").indexOf(name), name));
            sheet.value(3, 0, "007");
            sheet.value(3, 1, LocalDate.of(2024, 4, 3));
            sheet.style(3, 1).format("dd/mm/yyyy").set();
            sheet.value(3, 2, 1.5);
            sheet.value(4, 0, "7");
          }
        });
    assertEquals(
        "[[007, 2024-04-03, 1.5], [7, null, null]]", rows("{fact: f.xlsx, dimensions: {c: code}}"));
  }

  @Test
  void aCubeFileSavedOnWindowsIsRead() {
    files
        .write(
            "cube.yaml",
            "\uFEFFfact: data\\fä.csv\r\ndimensions:\r\n  k: [k]\r\n"
                .getBytes(StandardCharsets.UTF_16LE))
        .write("data/fä.csv", "k\n1\n");
    try (Source source =
        Source.open(CubeReader.read(files.folder().resolve("cube.yaml")), Progress.NONE)) {
      assertEquals("fä", source.star().fact().name());
    }
  }
}
