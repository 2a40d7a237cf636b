package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.viewsmith.advisor.Plan;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The schema that ships with the advisor. */
final class PlanSchema {
  private PlanSchema() {}

  /** Checks a plan against the schema made strict, so that no field can go undescribed. */
  static void check(String plan) throws IOException {
    try (InputStream in = Plan.class.getResourceAsStream("plan.schema.json")) {
      JsonNode schema = new ObjectMapper().readTree(in);
      forbidOtherFields(schema.path("properties"));
      ((ObjectNode) schema).put("additionalProperties", false);
      assertEquals(
          List.of(),
          SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
              .getSchema(schema)
              .validate(plan, InputFormat.JSON));
    }
  }

  private static void forbidOtherFields(JsonNode properties) {
    properties.properties().stream()
        .filter(field -> !List.of("cube", "tables").contains(field.getKey()))
        .map(
            field ->
                field.getValue().has("items") ? field.getValue().get("items") : field.getValue())
        .filter(schema -> schema.has("properties"))
        .forEach(
            schema -> {
              ((ObjectNode) schema).put("additionalProperties", false);
              forbidOtherFields(schema.get("properties"));
            });
  }
}
