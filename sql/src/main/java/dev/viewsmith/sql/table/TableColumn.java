package dev.viewsmith.sql.table;

import dev.viewsmith.sql.TypeFamily;
import java.util.Optional;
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

  /**
   * Returns a column that stays text because it could be read in two ways, with the message that
   * says so.
   */
  public static TableColumn inDoubt(String name, String message) {
    return new TableColumn(name, "VARCHAR", message);
  }

  public Optional<String> doubt() {
    return Optional.ofNullable(family() == TypeFamily.TEXT ? format : null);
  }
}
