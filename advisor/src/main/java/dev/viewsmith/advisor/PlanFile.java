package dev.viewsmith.advisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.cubefile.CubeWriter;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.Table;
import java.io.CharConversionException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/** The stored form of a plan. */
final class PlanFile {
  static final String FORMAT = "viewsmith-plan";
  static final int VERSION = 1;

  private static final List<String> REQUIRED =
      List.of(
          "cube",
          "tables",
          "factRows",
          "estimator",
          "budget",
          "cost",
          "views",
          "aggregates",
          "lossyJoins",
          "queries",
          "excluded",
          "curve",
          "warnings",
          "workload",
          "candidates");

  private PlanFile() {}

  static String json(Plan plan, Path folder) {
    Cube cube = plan.board.star().cube();
    UnaryOperator<String> relocate = location -> relative(folder, cube.folder(), location);
    ObjectNode document =
        Json.MAPPER.createObjectNode().put("format", FORMAT).put("version", VERSION);
    document.set("cube", CubeWriter.json(cube, relocate));
    document.setAll(Json.document(FORMAT, VERSION, plan.content));
    document.set(
        "tables",
        Json.MAPPER.valueToTree(
            plan.board.star().tables().stream()
                .map(
                    table ->
                        move(
                            table,
                            cube.source() == null ? relocate : UnaryOperator.identity(),
                            relocate))
                .toList()));
    document.set("outlook", Json.MAPPER.valueToTree(plan.outlook()));
    document.set("engine", Json.MAPPER.valueToTree(plan.board.star().notes()));
    if (plan.summaries != null) {
      document.set("summaries", Json.MAPPER.valueToTree(plan.summaries.summaries()));
      document.set("summaryData", Json.MAPPER.valueToTree(plan.summaries.data()));
    }
    return Json.write(document);
  }

  static Table move(Table table, UnaryOperator<String> location, UnaryOperator<String> file) {
    return new Table(
        location.apply(table.location()),
        table.schema(),
        table.name(),
        table.columns(),
        table.parts().stream()
            .map(part -> part.withFiles(part.files().stream().map(file).toList()))
            .toList(),
        table.placement());
  }

  /** A glob is not a path on every system, so only the part before its first wildcard is moved. */
  static String relative(Path from, Path base, String given) {
    if (given.matches("\\w{2,}:/.*")) {
      return given;
    }
    String location = given.replace('\\', '/');
    String fixed = location.replaceFirst("[^/]*[*?].*", "");
    Path target = base.resolve(fixed).normalize();
    String path =
        (Objects.equals(from.getRoot(), target.getRoot()) ? from.relativize(target) : target)
            .toString()
            .replace(File.separatorChar, '/');
    String glob = location.substring(fixed.length());
    return glob.isEmpty() && path.isEmpty()
        ? "."
        : path + (glob.isEmpty() || path.isEmpty() ? "" : "/") + glob;
  }

  static boolean isPlan(Path file) {
    try (InputStream in =
        Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream()) {
      return new String(in.readNBytes(200), UTF_8)
          .matches("(?s)\\W*format\"\\s*:\\s*\"" + FORMAT + "\".*");
    } catch (IOException e) {
      return false;
    }
  }

  static Plan read(Path file) {
    JsonNode document = parse(file);
    if (!document.path("format").asText().equals(FORMAT)) {
      throw notAPlan(file);
    }
    if (document.path("version").asInt() != VERSION) {
      throw new InputException(
          file
              + " is a plan of version "
              + document.path("version")
              + ", and this viewsmith reads version "
              + VERSION
              + ". Upgrade viewsmith.");
    }
    for (String field : REQUIRED) {
      if (!document.hasNonNull(field)) {
        throw new InputException(
            file + " is damaged: it has no '" + field + "'. Run advise again.");
      }
    }
    try {
      Path folder = Disk.folderOf(file);
      List<Table> tables =
          Arrays.stream(Json.MAPPER.treeToValue(document.get("tables"), Table[].class))
              .map(
                  table ->
                      move(
                          table,
                          UnaryOperator.identity(),
                          path -> folder.resolve(path).normalize().toString()))
              .toList();
      Star star =
          new Star(
              CubeReader.parse(file.toString(), document.path("cube").toString(), folder),
              tables,
              document.hasNonNull("engine")
                  ? Json.MAPPER.treeToValue(document.get("engine"), EngineNotes.class)
                  : EngineNotes.NONE);
      Plan.Content content = Json.MAPPER.treeToValue(document, Plan.Content.class);
      return new Plan(
          board(star, content),
          content,
          !document.hasNonNull("summaryData")
              ? null
              : new Summariser.Made(
                  Json.MAPPER.treeToValue(document.get("summaries"), Summaries.class),
                  Json.MAPPER.treeToValue(document.get("summaryData"), SummaryData.class)));
    } catch (JsonProcessingException e) {
      throw new InputException(
          file + " is damaged: a field has the wrong form. Run advise again.", e);
    }
  }

  private static Board board(Star star, Plan.Content content) {
    Levels levels = star.cube().levels();
    Map<View, Size> sizes = new LinkedHashMap<>();
    Map<View, Long> rowBytes = new HashMap<>();
    for (ViewSize candidate : content.candidates()) {
      View view = levels.view(candidate.levels());
      sizes.put(
          view, new Size(candidate.rows(), candidate.low(), candidate.high(), candidate.basis()));
      rowBytes.put(view, candidate.bytes() / Math.max(1, candidate.rows()));
    }
    long widest = rowBytes.values().stream().mapToLong(bytes -> bytes).max().orElse(1);
    return new Board(
        star,
        new TreeSet<>(content.lossyJoins()),
        Storage.read(star, content.aggregates()),
        content.queries(),
        content.factRows(),
        new Workload(
            content.workload().stream()
                .map(query -> new Workload.Query(levels.view(query.levels()), query.weight()))
                .toList()),
        sizes,
        view -> rowBytes.getOrDefault(view, widest),
        content.estimator(),
        content.warnings().stream()
            .filter(
                warning ->
                    !warning.equals(PlanAssembler.UNCONFIRMED)
                        && !warning.startsWith(PlanAssembler.EMPTY))
            .toList());
  }

  private static JsonNode parse(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Json.MAPPER.readTree(in);
    } catch (JsonProcessingException | CharConversionException e) {
      throw notAPlan(file);
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  private static InputException notAPlan(Path file) {
    return new InputException(
        file
            + " is not a plan, or is cut short. Make one with: viewsmith advise CUBE --out"
            + " plan.json");
  }
}
