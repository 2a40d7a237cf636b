package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredSketchesTest {
  private static final Sizing PCSA = Sizing.defaults().withEstimator("pcsa");
  private static final String CUBE =
      "dimensions: {a: [a, {name: tens, sql: 'floor(f.a / 10)'}], code: code}";

  @TempDir Path folder;

  private String batch(String name, int from, int to) {
    Disk.write(
        folder.resolve(name),
        IntStream.range(from, to)
            .mapToObj(i -> i * 7 % 9001 + "," + (i < 5 ? "00" : "") + i % 13 + "\n")
            .collect(Collectors.joining("", "a,code\n", "")));
    return folder.resolve(name).toString();
  }

  private Advisor open(String cube) {
    Disk.write(folder.resolve("cube.yaml"), "fact: f.csv\n" + cube);
    return Advisor.open(folder.resolve("cube.yaml"));
  }

  private List<ViewSize> scanned(int from, int to) {
    batch("f.csv", from, to);
    try (Advisor advisor = open(CUBE)) {
      return advisor.estimate(PCSA).views();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void batchesGiveTheSizesOfOneScanWithoutTheOldData(boolean deletable) throws IOException {
    List<ViewSize> whole = scanned(0, 90_000);
    Path state = folder.resolve("state");
    batch("f.csv", 0, 100);
    try (Advisor advisor = open(CUBE)) {
      advisor.saveState(state, PCSA, deletable);
    }
    Files.delete(folder.resolve("f.csv"));
    try (Advisor advisor = open(CUBE)) {
      advisor.updateState(
          state,
          PCSA,
          List.of(batch("b.csv", 100, 40_000), batch("c.csv", 40_000, 90_000)),
          List.of(),
          false);
      if (deletable) {
        advisor.updateState(
            state,
            PCSA,
            List.of(batch("d.csv", 90_000, 99_000)),
            List.of(batch("e.csv", 90_000, 99_000)),
            false);
      }
      assertEquals(whole, advisor.estimate(PCSA.withState(state)).views());
      Plan plan = advisor.advise(AdviceRequest.defaults().withSizing(PCSA.withState(state)));
      assertTrue(plan.factRows() == 90_000 && !plan.views().isEmpty() && !plan.confirmed());
    }
    assertTrue(deletable || Files.size(state) < 6 * 2500, "a sketch of 16 kB takes under 2.5 kB");
  }

  @Test
  void aRefusedUpdateLeavesTheFileAsItWas() throws IOException {
    Path state = folder.resolve("state");
    Path plain = folder.resolve("plain");
    batch("f.csv", 0, 1000);
    Disk.write(folder.resolve("text.csv"), "a,code\n12B,1\n");
    try (Advisor advisor = open(CUBE)) {
      advisor.saveState(state, PCSA, true);
      advisor.saveState(plain, PCSA, false);
      byte[] before = Files.readAllBytes(state);
      String added = batch("b.csv", 1000, 1010);
      refuses(
          "does not hold",
          () ->
              advisor.updateState(
                  state, PCSA, List.of(added), List.of(batch("c.csv", 2000, 2010)), false));
      refuses(
          "12B",
          () ->
              advisor.updateState(
                  state, PCSA, List.of(folder.resolve("text.csv").toString()), List.of(), false));
      refuses(
          "seed",
          () -> advisor.updateState(state, PCSA.withSeed(2), List.of(added), List.of(), false));
      refuses(
          "--deletable", () -> advisor.updateState(plain, PCSA, List.of(), List.of(added), false));
      assertArrayEquals(before, Files.readAllBytes(state));
    }
    try (Advisor other = open(CUBE.replace("/ 10", "/ 20"))) {
      refuses("tens has changed", () -> other.estimate(PCSA.withState(state)));
    }
  }

  @Test
  void anyDamageIsFound() throws IOException {
    Path state = folder.resolve("state");
    batch("f.csv", 0, 50);
    try (Advisor advisor = open(CUBE)) {
      advisor.saveState(state, PCSA, false);
      byte[] sound = Files.readAllBytes(state);
      for (int at = 0; at < sound.length; at += 3) {
        byte[] flipped = sound.clone();
        flipped[at] ^= (byte) (1 << (at % 8));
        for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, at))) {
          Files.write(state, damaged);
          refuses("state", () -> advisor.estimate(PCSA.withState(state)));
        }
      }
    }
  }

  private static void refuses(String word, Runnable work) {
    String message = assertThrows(InputException.class, work::run).getMessage();
    assertTrue(message.contains(word), message);
  }
}
