package dev.viewsmith.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sources.jdbc.DuckDb;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** A folder of files and a cube over them. */
record Scratch(Path folder) {
  Scratch write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  Scratch write(String name, byte[] content) {
    Disk.createFolder(Disk.folderOf(folder.resolve(name)));
    Disk.write(folder.resolve(name), out -> out.write(content));
    return this;
  }

  void sql(String statement) {
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute(statement.replace("DIR", folder.toString()));
    }
  }

  Source open(String cube) {
    return Source.open(CubeReader.parse("cube.yaml", cube, folder), Progress.NONE);
  }

  /** Returns the fact rows, and then the groups of each view named. */
  List<Long> counts(String cube, String... views) {
    try (Source source = open(cube)) {
      new StarChecks(source.star(), source.database()).unmatchedRows();
      Facts facts = source.facts(source.star());
      long[] groups =
          facts.count(
              Arrays.stream(views)
                  .map(view -> source.star().cube().levels().view(List.of(view.split(",", -1))))
                  .toList(),
              Progress.NONE);
      return LongStream.concat(LongStream.of(facts.rowCount()), Arrays.stream(groups))
          .boxed()
          .toList();
    }
  }

  void refuses(String cube, String... words) {
    String message = assertThrows(InputException.class, () -> counts(cube)).getMessage();
    assertTrue(Arrays.stream(words).allMatch(message::contains), message);
  }
}
