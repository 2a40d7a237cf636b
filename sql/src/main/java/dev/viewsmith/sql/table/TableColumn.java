package dev.viewsmith.sql.table;

import dev.viewsmith.sql.TypeFamily;
import org.jspecify.annotations.Nullable;

/**
 * A column and its type.
 *
 * @param format how a text file spells its values, where that is not SQL's own way
 */
public record TableColumn(String name, String type, @Nullable String format) {
  public TypeFamily family() {
    return TypeFamily.of(type);
  }
}
