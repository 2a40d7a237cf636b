package dev.viewsmith.advisor.execution;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs users' queries, and gives their values in forms that JSON has. */
final class Results {
  private Results() {}

  /** Runs SQL that stands for an original, which an error then names. */
  static Database.Rows read(Database database, String sql, String original) {
    try {
      return database.read(sql);
    } catch (Database.Refusal e) {
      throw new InputException("Cannot run " + Words.brief(original, 80) + ": " + e.brief(), e);
    }
  }

  static List<List<@Nullable Object>> plain(List<List<@Nullable Object>> rows) {
    return rows.stream()
        .map(row -> row.stream().<@Nullable Object>map(Results::plain).toList())
        .toList();
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return value;
    }
    return value instanceof LocalDateTime time
        ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time)
        : value.toString();
  }
}
