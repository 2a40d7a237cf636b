package dev.viewsmith.sql.table;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a cube's own engine said when the plan was made, so that rewriting needs no connection.
 *
 * @param viewSchema the schema in which views are made, or null for the session's own
 * @param functions the engine's functions that its dialect does not list, as lines of that list
 * @param types the type of each level and stored aggregate, by its SQL
 */
public record EngineNotes(
    @Nullable String viewSchema, List<String> functions, Map<String, ExactType> types) {
  public static final EngineNotes NONE = new EngineNotes(null, List.of(), Map.of());

  public EngineNotes {
    functions = List.copyOf(functions);
    types = Collections.unmodifiableMap(new TreeMap<>(types));
  }

  public EngineNotes withTypes(Map<String, ExactType> more) {
    Map<String, ExactType> all = new TreeMap<>(types);
    all.putAll(more);
    return new EngineNotes(viewSchema, functions, all);
  }
}
