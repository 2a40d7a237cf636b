package dev.viewsmith.advisor;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sources.files.TableFiles;
import dev.viewsmith.sources.infer.CubeInference;
import dev.viewsmith.sources.jdbc.SourceUrl;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.parse.Lexer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What to infer a cube file from. It is immutable: each {@code with} method returns a changed copy.
 */
public final class CubeDraft {
  private final List<String> data;
  private final List<Path> workloads;
  private final @Nullable String fact;
  private final @Nullable Path driver;

  private CubeDraft(
      List<String> data, List<Path> workloads, @Nullable String fact, @Nullable Path driver) {
    this.data = List.copyOf(data);
    this.workloads = List.copyOf(workloads);
    this.fact = fact;
    this.driver = driver;
  }

  /**
   * Takes data files and folders of them, or one JDBC URL that the names of some tables may follow.
   */
  public static CubeDraft of(List<String> data) {
    if (data.isEmpty()) {
      throw new InputException("Name some data files, a folder of them, or a JDBC URL.");
    }
    return new CubeDraft(data, List.of(), null, null);
  }

  /** Prefers the tables, joins and columns that these queries use. */
  public CubeDraft withWorkloads(List<Path> files) {
    return new CubeDraft(data, files, fact, driver);
  }

  /** Names the fact table, which is otherwise the largest. */
  public CubeDraft withFact(String table) {
    return new CubeDraft(data, workloads, table, driver);
  }

  /** Names the jar of a JDBC driver. */
  public CubeDraft withDriver(Path jar) {
    return new CubeDraft(data, workloads, fact, jar);
  }

  /**
   * Reads the data, and returns the text of a commented cube file whose paths are relative to a
   * folder.
   */
  public String write(Path folder, Progress progress) {
    CubeInference.Input input = input(folder.toAbsolutePath().normalize(), progress);
    try (Catalog catalog = open(input, progress)) {
      return CubeInference.write(input, catalog, progress);
    }
  }

  /** Opens one file or folder of data, under the cube that is inferred from it. */
  static Source infer(Path file, Progress progress) {
    CubeInference.Input input = of(List.of(file.toString())).input(Disk.folderOf(file), progress);
    Catalog catalog = open(input, progress);
    Cube cube;
    try {
      cube =
          CubeReader.parse(
              "the inferred cube", CubeInference.write(input, catalog, progress), input.folder());
      catalog.tables().stream()
          .flatMap(table -> table.columns().stream())
          .flatMap(column -> column.doubt().stream())
          .forEach(doubt -> progress.note("Left out: " + doubt));
    } catch (RuntimeException e) {
      catalog.close();
      throw e;
    }
    progress.note(
        "Inferred the levels "
            + String.join(", ", cube.levels().names(cube.levels().finest()))
            + ". To change them, start from: viewsmith init "
            + file);
    return Source.over(catalog, cube);
  }

  private static Catalog open(CubeInference.Input input, Progress progress) {
    return Source.catalog(input.folder(), input.source(), input.driver(), input.tables(), progress);
  }

  private CubeInference.Input input(Path folder, Progress progress) {
    Path here = Path.of("").toAbsolutePath();
    UnaryOperator<String> relative = location -> Locations.relative(folder, here, location);
    String first =
        data.get(0).matches("(?i)(?!jdbc:).*\\.duckdb")
            ? "jdbc:duckdb:" + data.get(0)
            : data.get(0);
    String source =
        !first.startsWith("jdbc:")
            ? null
            : new SourceUrl(first)
                .duckDbFile()
                .map(file -> "jdbc:duckdb:" + relative.apply(file))
                .orElse(first);
    List<TableRef> tables =
        (source != null
                ? data.stream().skip(1)
                : data.stream().flatMap(TableFiles::tablesIn).map(relative))
            .map(TableRef::of)
            .toList();
    Map<String, Double> words = new HashMap<>();

    LoggedQueries.of(workloads, source, progress)
        .forEach(
            entry ->
                Lexer.split(entry.sql(), Dialects.POSTGRES.lexicon()).stream()
                    .map(token -> Words.fold(token.value()))
                    .distinct()
                    .forEach(word -> words.merge(word, entry.weight(), Double::sum)));
    return new CubeInference.Input(
        folder,
        source,
        driver == null ? null : relative.apply(driver.toString()),
        tables,
        fact,
        words);
  }
}
