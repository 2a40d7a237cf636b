package dev.viewsmith.sql.table;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A column, as plans and sketch states keep it.
 *
 * @param type the {@linkplain PortableTypes portable name} of its type
 * @param format how a text file spells its values, where that is not SQL's own way
 * @param exact what its database says of its type beyond that name
 */
public record TableColumn(
    String name,
    String type,
    @Nullable String format,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ExactType exact) {
  public TableColumn(String name, String type, @Nullable String format) {
    this(name, type, format, null);
  }

  public TypeFamily family() {
    return PortableTypes.read(type).family();
  }

  /**
   * Returns a column that stays text because it could be read in two ways, with the message that
   * says so.
   */
  public static TableColumn inDoubt(String name, String message) {
    return new TableColumn(name, "VARCHAR", message);
  }

  public Optional<String> doubt() {
    return Optional.ofNullable(format != null && family() == TypeFamily.TEXT ? format : null);
  }
}
