package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a query.
 *
 * @param open whether it may have columns besides these
 * @param block the query, where it is one SELECT with no WITH and no LIMIT
 */
record Heading(List<Column> columns, boolean open, @Nullable Block block) {
  static final Heading UNKNOWN = new Heading(List.of(), true, null);

  /** A column, whose name is null where it is not known. */
  record Column(@Nullable String name, SqlType type) {}

  Heading withoutBlock() {
    return new Heading(columns, open, null);
  }

  /** Returns the heading with its first columns renamed. */
  Heading renamed(List<String> names) {
    if (open && !names.isEmpty()) {
      return new Heading(
          names.stream().map(name -> new Column(name, SqlTypes.UNKNOWN)).toList(), true, null);
    }
    return new Heading(
        IntStream.range(0, columns.size())
            .mapToObj(
                i ->
                    i < names.size()
                        ? new Column(names.get(i), columns.get(i).type())
                        : columns.get(i))
            .toList(),
        open,
        block);
  }
}
