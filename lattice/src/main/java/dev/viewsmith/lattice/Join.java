package dev.viewsmith.lattice;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A many-to-one left join. Keys map columns of the fact table, or of another join, to the table's.
 */
public record Join(String name, TableRef table, Map<String, String> keys) {
  public Join {
    keys = Collections.unmodifiableMap(new LinkedHashMap<>(keys));
  }
}
