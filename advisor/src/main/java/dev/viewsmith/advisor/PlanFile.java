package dev.viewsmith.advisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.format.Json;
import dev.viewsmith.advisor.format.StarJson;
import dev.viewsmith.advisor.planning.ExistingView;
import dev.viewsmith.advisor.planning.SearchSpace;
import dev.viewsmith.advisor.planning.SizedCube;
import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.advisor.summary.SummaryData;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.export.Migration;
import dev.viewsmith.sql.table.Table;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The stored form of a plan. That of one cube is version 1, with the cube's own fields among the
 * plan's. That of several is version 2, with each cube's in the list {@code cubes}.
 */
final class PlanFile {
  private static final String FORMAT = "viewsmith-plan";
  private static final int ONE_CUBE = 1;
  private static final int SEVERAL_CUBES = 2;

  private static final List<String> REQUIRED =
      List.of(
          "tables",
          "factRows",
          "estimator",
          "selector",
          "budget",
          "cost",
          "views",
          "queries",
          "curve",
          "warnings");
  private static final List<String> REQUIRED_OF_CUBE =
      List.of(
          "cube",
          "factRows",
          "estimator",
          "aggregates",
          "lossyJoins",
          "excluded",
          "workload",
          "candidates");

  private final Path file;
  private final StarJson stars;

  private PlanFile(Path file) {
    this.file = file;
    stars = new StarJson(Disk.folderOf(file));
  }

  /** Returns a plan's document, with paths relative to a folder. */
  static String json(Plan plan, Path folder) {
    StarJson json = new StarJson(folder);
    List<Star> stars = plan.design().space().stars();
    List<ObjectNode> cubes =
        IntStream.range(0, stars.size()).mapToObj(cube -> cubeFields(plan, cube, json)).toList();
    ObjectNode document =
        Json.MAPPER
            .createObjectNode()
            .put("format", FORMAT)
            .put("version", cubes.size() == 1 ? ONE_CUBE : SEVERAL_CUBES);
    if (cubes.size() == 1) {
      document.set("cube", cubes.get(0).get("cube"));
    }
    document.setAll(Json.MAPPER.<ObjectNode>valueToTree(plan.content));
    document.set("outlook", Json.MAPPER.valueToTree(plan.outlook()));
    plan.changes().ifPresent(changes -> document.set("changes", Json.MAPPER.valueToTree(changes)));
    plan.migration()
        .ifPresent(
            migration -> document.set("earlier", Json.MAPPER.valueToTree(migration.earlier())));
    if (cubes.size() == 1) {
      document.setAll(cubes.get(0).<ObjectNode>without("name"));
    } else {
      document.putArray("cubes").addAll(cubes);
    }
    document.set("tables", json.tables(stars.get(0)));
    Optional.ofNullable(plan.design().space().time())
        .ifPresent(
            time ->
                document.set(
                    "timing",
                    Json.MAPPER.valueToTree(time.log().relocated(json.location(stars.get(0))))));
    return Json.write(document, "cubes");
  }

  private static ObjectNode cubeFields(Plan plan, int cube, StarJson json) {
    Star star = plan.design().space().stars().get(cube);
    ObjectNode fields = Json.MAPPER.createObjectNode().put("name", star.cube().name());
    fields.set("cube", json.cube(star));
    fields.setAll(Json.MAPPER.<ObjectNode>valueToTree(plan.cubeContents.get(cube)));
    fields.set("engine", Json.MAPPER.valueToTree(star.notes()));
    CubeSummary summary = plan.design().summary();
    if (summary != null && summary.cube() == cube) {
      fields.set("summaries", Json.MAPPER.valueToTree(plan.summaries().orElseThrow()));
      fields.set("summaryData", Json.MAPPER.valueToTree(summary.data()));
    }
    return fields;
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
    PlanFile reader = new PlanFile(file);
    JsonNode document = reader.parse();
    try {
      return reader.plan(document, reader.cubesOf(document));
    } catch (JsonProcessingException e) {
      throw new InputException(
          file + " is damaged: a field has the wrong form. Run advise again.", e);
    }
  }

  /** Returns the fields of each cube, once the document is seen to have all that it must. */
  private List<JsonNode> cubesOf(JsonNode document) {
    if (!document.path("format").asText().equals(FORMAT)) {
      throw notAPlan();
    }
    int version = document.path("version").asInt();
    if (version != ONE_CUBE && version != SEVERAL_CUBES) {
      throw new InputException(
          file
              + " is a plan of version "
              + document.path("version")
              + ", and this viewsmith reads versions "
              + ONE_CUBE
              + " and "
              + SEVERAL_CUBES
              + ". Upgrade viewsmith.");
    }
    List<JsonNode> cubes =
        version == ONE_CUBE ? List.of(document) : document.path("cubes").valueStream().toList();
    if (cubes.isEmpty()) {
      throw lacks("cubes");
    }
    cubes.forEach(cube -> require(cube, REQUIRED_OF_CUBE));
    require(document, REQUIRED);
    return cubes;
  }

  private void require(JsonNode object, List<String> fields) {
    for (String field : fields) {
      if (!object.hasNonNull(field)) {
        throw lacks(field);
      }
    }
  }

  private Plan plan(JsonNode document, List<JsonNode> cubeFields) throws JsonProcessingException {
    List<Table> tables = stars.readTables(document.get("tables"));
    List<CubeContent> contents = new ArrayList<>();
    List<SizedCube> cubes = new ArrayList<>();
    List<Query> queries = new ArrayList<>();
    Set<Cuboid> excluded = new HashSet<>();
    CubeSummary summary = null;
    for (JsonNode fields : cubeFields) {
      int position = cubes.size();
      Star star = stars.readStar(file.toString(), fields, tables);
      Levels levels = star.cube().levels();
      CubeContent cube = Json.MAPPER.treeToValue(fields, CubeContent.class);
      contents.add(cube);
      cubes.add(cube.bind(star));
      queries.addAll(cube.queries(position, levels));
      cube.excluded().forEach(view -> excluded.add(new Cuboid(position, levels.view(view))));
      if (fields.hasNonNull("summaryData")) {
        require(fields, List.of("summaries"));
        summary =
            Json.MAPPER
                .treeToValue(fields.get("summaries"), Summaries.class)
                .bind(
                    position,
                    levels,
                    Json.MAPPER.treeToValue(fields.get("summaryData"), SummaryData.class));
      }
    }
    for (JsonNode view : document.get("views")) {
      // The views of the only cube need not name it.
      if (cubes.size() == 1 && view instanceof ObjectNode fields) {
        fields.put("cube", cubes.get(0).star().cube().name());
      }
      require(view, List.of("cube"));
    }
    PlanContent content = Json.MAPPER.treeToValue(document, PlanContent.class);
    require(document, content.time() == null ? List.of() : List.of("timing"));
    TimedLog log =
        document.hasNonNull("timing")
            ? Json.MAPPER.treeToValue(document.get("timing"), TimedLog.class)
            : null;
    boolean reviews = document.hasNonNull("changes");
    require(document, reviews ? List.of("earlier") : List.of());
    Set<String> kept =
        reviews
            ? Set.copyOf(
                Json.MAPPER.treeToValue(document.get("changes"), Plan.Changes.class).keep())
            : Set.of();
    if (!cubes.stream()
        .flatMap(cube -> cube.existing().stream())
        .map(ExistingView::name)
        .toList()
        .containsAll(kept)) {
      throw lacks("existing");
    }
    return new Plan(
        content.bind(
            SearchSpace.of(cubes, new JointWorkload(cubes.size(), queries), log),
            kept,
            excluded,
            summary),
        new Background(
            content.queries(),
            contents.stream().map(CubeContent::estimator).toList(),
            content.notes(),
            reviews
                ? List.of(
                    Json.MAPPER.treeToValue(document.get("earlier"), Migration.Earlier[].class))
                : null),
        content,
        contents);
  }

  private JsonNode parse() {
    try (InputStream in = Files.newInputStream(file)) {
      return Json.MAPPER.readTree(in);
    } catch (JsonProcessingException | CharConversionException e) {
      throw notAPlan();
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  private InputException lacks(String field) {
    return new InputException(file + " is damaged: it has no '" + field + "'. Run advise again.");
  }

  private InputException notAPlan() {
    return new InputException(
        file
            + " is not a plan, or is cut short. Make one with: viewsmith advise CUBE --out"
            + " plan.json");
  }
}
