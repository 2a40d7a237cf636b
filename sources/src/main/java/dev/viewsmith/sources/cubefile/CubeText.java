package dev.viewsmith.sources.cubefile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.viewsmith.lattice.Cube;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes a cube as YAML for people to read and edit, with a line for each join, hierarchy and
 * measure.
 */
public final class CubeText {
  private static final Pattern PLAIN_SQL = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.()*+/ -]*\\)");

  private CubeText() {}

  /** Returns a cube file with its paths passed through {@code relocate}, and no password. */
  public static String of(Cube cube, UnaryOperator<String> relocate, List<String> workloads) {
    StringBuilder text = new StringBuilder();
    ObjectNode root = CubeWriter.json(cube, relocate);
    workloads.forEach(root.withArrayProperty("workload")::add);
    for (Map.Entry<String, JsonNode> part : root.properties()) {
      JsonNode value = part.getValue();
      if (List.of("joins", "dimensions", "measures").contains(part.getKey()) && !value.isEmpty()) {
        text.append(part.getKey()).append(":\n");
        value.properties().forEach(entry -> text.append(entry(entry.getKey(), entry.getValue())));
      } else if (!value.isContainerNode()
          || !value.isEmpty()
          || part.getKey().equals("dimensions")) {
        text.append(part.getKey()).append(": ").append(flow(value)).append('\n');
      }
    }
    return text.toString();
  }

  private static String entry(String name, JsonNode value) {
    String key = "  " + CubeWriter.scalar(name) + ":";
    if (value.isArray() && value.path(0).isArray()) {
      return value
          .valueStream()
          .map(hierarchy -> "    - " + flow(hierarchy) + "\n")
          .collect(Collectors.joining("", key + "\n", ""));
    }
    return key + " " + flow(value) + "\n";
  }

  private static String flow(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(CubeText::flow).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value.isObject()) {
      return value
          .propertyStream()
          .map(entry -> CubeWriter.scalar(entry.getKey()) + ": " + flow(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return value.isNumber() || PLAIN_SQL.matcher(value.asText()).matches()
        ? value.asText()
        : CubeWriter.scalar(value.asText());
  }
}
