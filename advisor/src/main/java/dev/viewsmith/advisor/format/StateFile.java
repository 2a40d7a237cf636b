package dev.viewsmith.advisor.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.viewsmith.estimators.scan.SketchState;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.table.Table;
import java.io.BufferedInputStream;
import java.io.CharConversionException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The stored form of a sketch state: a magic line, a version, a JSON header, each view's sketch,
 * and a CRC-32 of all that. Lengths and numbers are big-endian.
 */
public record StateFile(Header header, SketchState state) {
  static final int VERSION = 1;

  private static final byte[] MAGIC = "viewsmith-sketches\n".getBytes(UTF_8);

  /**
   * All that sizes need besides the sketches.
   *
   * @param cube what each level and join means, which a later cube file must agree with
   * @param tables the tables of the first batch, with their columns' types
   * @param widths the bytes of each level and aggregate
   */
  public record Header(
      Map<String, String> cube,
      List<Table> tables,
      List<String> lossyJoins,
      Map<String, Integer> widths,
      int buckets,
      long seed,
      boolean deletable,
      long rows,
      List<List<String>> views) {}

  public static StateFile of(
      Star star, Set<String> lossy, Map<String, Integer> widths, SketchState state) {
    Path folder = star.cube().folder();
    UnaryOperator<String> relative = path -> Locations.relative(folder, folder, path);
    return new StateFile(
        new Header(
            meaning(star.cube()),
            star.tables().stream()
                .map(table -> TablePaths.move(table, UnaryOperator.identity(), relative))
                .toList(),
            List.copyOf(lossy),
            widths,
            state.buckets(),
            state.seed(),
            state.deletable(),
            state.rows(),
            state.sketches().keySet().stream().map(star.cube().levels()::names).toList()),
        state);
  }

  /**
   * Describes all in a cube that decides its groups. Paths, measures and the order of things do
   * not.
   */
  private static Map<String, String> meaning(Cube cube) {
    Map<String, String> meaning = new TreeMap<>();
    cube.joins()
        .forEach(
            join ->
                meaning.put(
                    "join " + Words.fold(join.name()),
                    Words.fold(new TreeMap<>(join.keys()).toString())
                        + (join.condition() == null ? "" : " " + join.condition().strip())));
    for (int i = 0; i < cube.levels().size(); i++) {
      Level level = cube.levels().get(i);
      String definition = "";
      if (level instanceof Level.OfColumn column) {
        definition = Words.fold(column.column());
      } else if (level instanceof Level.OfSql sql) {
        definition = sql.sql().strip();
      } else if (level instanceof Level.OfTime time) {
        definition =
            time.grain()
                + " of "
                + Words.fold(time.column())
                + " in "
                + Objects.requireNonNullElse(time.zone(), "UTC");
      }
      meaning.put(
          "level " + Words.fold(level.name()),
          definition
              + " within "
              + cube.levels().names(cube.levels().closure(i)).stream()
                  .map(Words::fold)
                  .sorted()
                  .toList());
    }
    return meaning;
  }

  public void write(Path file) {
    Disk.write(
        file,
        stream -> {
          CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32());
          DataOutputStream out = new DataOutputStream(checked);
          out.write(MAGIC);
          out.writeInt(VERSION);
          writeBlock(out, Json.MAPPER.writeValueAsBytes(header));
          for (byte[] sketch : state.sketches().values()) {
            writeBlock(out, sketch);
          }
          out.writeInt((int) checked.getChecksum().getValue());
        });
  }

  private static void writeBlock(DataOutputStream out, byte[] block) throws IOException {
    out.writeInt(block.length);
    out.write(block);
  }

  /** Reads a state, and refuses one that is damaged or of another cube. */
  public static StateFile read(Path file, Cube cube) {
    try (CheckedInputStream checked =
        new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), new CRC32())) {
      DataInputStream in = new DataInputStream(checked);
      if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        throw new InputException(file + " is not a sketch state. Name a new file to start one.");
      }
      int version = in.readInt();
      if (version != VERSION) {
        throw new InputException(
            file
                + " is damaged, or a state of version "
                + version
                + " that needs a newer viewsmith.");
      }
      Header header = Json.MAPPER.readValue(readBlock(in), Header.class);
      List<byte[]> blocks = new ArrayList<>();
      for (int i = 0; i < Objects.requireNonNullElse(header.views(), List.of()).size(); i++) {
        blocks.add(readBlock(in));
      }
      int checksum = (int) checked.getChecksum().getValue();
      if (in.readInt() != checksum || in.read() >= 0) {
        throw damaged(file);
      }
      checkCube(file, header.cube(), meaning(cube));
      Map<View, byte[]> sketches = new LinkedHashMap<>();
      for (int i = 0; i < blocks.size(); i++) {
        sketches.put(cube.levels().view(header.views().get(i)), blocks.get(i));
      }
      return new StateFile(
          header,
          new SketchState(
              header.buckets(), header.seed(), header.deletable(), header.rows(), sketches));
    } catch (EOFException | JsonProcessingException | CharConversionException e) {
      throw damaged(file);
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  private static byte[] readBlock(DataInputStream in) throws IOException {
    int length = in.readInt();
    byte[] block = in.readNBytes(Math.max(0, length));
    if (block.length != length) {
      throw new EOFException();
    }
    return block;
  }

  private static InputException damaged(Path file) {
    return new InputException(
        file
            + " is damaged: it does not match its checksum. Restore a copy, or delete it and sketch"
            + " the data again.");
  }

  private static void checkCube(Path file, Map<String, String> stored, Map<String, String> given) {
    Stream.concat(stored.keySet().stream(), given.keySet().stream())
        .filter(key -> !Objects.equals(stored.get(key), given.get(key)))
        .findFirst()
        .ifPresent(
            key -> {
              String how =
                  !stored.containsKey(key)
                      ? " is new"
                      : !given.containsKey(key) ? " is gone" : " has changed";
              throw new InputException(
                  file
                      + " is the state of another cube: the "
                      + key
                      + how
                      + ". Use the cube file that made it, or start a new state.");
            });
  }

  /** Returns the cube over the stored tables, which stand in the order in which it names them. */
  public Star star(Cube cube) {
    List<TableRef> named = cube.tables();
    if (named.size() != header.tables().size()) {
      throw new InputException(
          "The state is of another cube: it has " + header.tables().size() + " tables.");
    }
    return new Star(
        cube,
        IntStream.range(0, named.size())
            .mapToObj(
                i ->
                    TablePaths.move(
                        header.tables().get(i),
                        unused -> named.get(i).location(),
                        path -> cube.folder().resolve(path).normalize().toString()))
            .toList());
  }
}
