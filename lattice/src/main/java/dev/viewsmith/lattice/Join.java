package dev.viewsmith.lattice;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A many-to-one left join. Keys map columns of the fact table, or of another join, to the table's.
 *
 * @param condition SQL that picks one of the rows that have a key, such as a range of validity
 */
public record Join(
    String name, TableRef table, Map<String, String> keys, @Nullable String condition) {
  public Join {
    keys = Collections.unmodifiableMap(new LinkedHashMap<>(keys));
  }

  public Join(String name, TableRef table, Map<String, String> keys) {
    this(name, table, keys, null);
  }
}
