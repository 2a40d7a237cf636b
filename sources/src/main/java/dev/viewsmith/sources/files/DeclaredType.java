package dev.viewsmith.sources.files;

import dev.viewsmith.sql.type.TypeFamily;
import java.util.Locale;
import java.util.Optional;

/** The types that a cube file can give a column of a text file. */
public enum DeclaredType {
  TEXT,
  NUMBER,
  DATE,
  BOOLEAN;

  /** Returns the declaration under which values hash as those of a type do. */
  public static Optional<DeclaredType> of(TypeFamily family) {
    if (family.isNumber() || family.isTime()) {
      return Optional.of(family.isNumber() ? NUMBER : DATE);
    }
    return family == TypeFamily.OTHER
        ? Optional.empty()
        : Optional.of(family == TypeFamily.TEXT ? TEXT : BOOLEAN);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
