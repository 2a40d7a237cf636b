package dev.viewsmith.lattice.support;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.RunException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
  @TempDir Path folder;

  @Test
  void aFailedWriteLeavesTheEarlierFileAndNothingElse() throws IOException {
    Path file = folder.resolve("plan.json");
    Disk.write(file, "earlier");
    RunException failure =
        assertThrows(
            RunException.class,
            () ->
                Disk.write(
                    file,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("No space left on device");
                    }));
    assertTrue(failure.getMessage().contains("No space left"));
    assertEquals("earlier", Files.readString(file));
    assertArrayEquals(new String[] {"plan.json"}, folder.toFile().list());
  }

  @Test
  void aMissingFolderIsAMistake() {
    assertThrows(InputException.class, () -> Disk.write(folder.resolve("no/plan.json"), "text"));
  }
}
