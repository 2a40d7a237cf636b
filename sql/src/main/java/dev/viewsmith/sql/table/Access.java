package dev.viewsmith.sql.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which an engine can read only a part of a table.
 *
 * @param indexed the first column of each of its indexes
 * @param partitionedBy the column that its partitions are told apart by, if it has any
 */
public record Access(List<String> indexed, @Nullable String partitionedBy, int partitions) {
  public static final Access NONE = new Access(List.of(), null, 0);
}
