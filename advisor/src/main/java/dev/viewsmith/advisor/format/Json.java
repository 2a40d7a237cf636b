package dev.viewsmith.advisor.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The JSON of all documents: a line for each field, and a line for each item of a list of objects.
 */
public final class Json {
  public static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
          .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN)
          .registerModule(new SimpleModule().addSerializer(double.class, new PlainDoubles()));

  private Json() {}

  /** Writes a cost of 206100000 as that, and not as 2.061E8. */
  private static final class PlainDoubles extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      if (value == Math.rint(value) && Math.abs(value) < 0x1p63) {
        out.writeNumber(value.longValue());
      } else {
        out.writeNumber(value.doubleValue());
      }
    }
  }

  public static ObjectNode document(String format, int version, Object content) {
    ObjectNode fields = MAPPER.valueToTree(content);
    return MAPPER.createObjectNode().put("format", format).put("version", version).setAll(fields);
  }

  /**
   * Writes a document. The items of its lists of the {@code nested} names are laid out as documents
   * too.
   */
  public static String write(ObjectNode document, String... nested) {
    return fields(document, "", Set.of(nested)) + "\n";
  }

  private static String fields(JsonNode object, String margin, Set<String> nested) {
    String inner = "\n" + margin + "  ";
    StringJoiner text = new StringJoiner("," + inner, "{" + inner, "\n" + margin + "}");
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      JsonNode value = field.getValue();
      Function<JsonNode, String> item =
          nested.contains(field.getKey())
              ? each -> fields(each, margin + "    ", Set.of())
              : Json::line;
      text.add(
          "\""
              + field.getKey()
              + "\": "
              + (value.isArray() && !value.isEmpty()
                  ? value
                      .valueStream()
                      .map(item)
                      .collect(
                          Collectors.joining("," + inner + "  ", "[" + inner + "  ", inner + "]"))
                  : line(value)));
    }
    return text.toString();
  }

  private static String line(JsonNode value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("A tree always has a JSON form", e);
    }
  }
}
