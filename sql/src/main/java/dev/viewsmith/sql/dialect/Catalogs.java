package dev.viewsmith.sql.dialect;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a query on an engine's own catalog. This module opens no connection, so its callers lend
 * one.
 */
@FunctionalInterface
public interface Catalogs {
  /** Returns the rows of the last statement in some SQL, each value as text. */
  List<List<@Nullable String>> rows(String sql);
}
