package dev.viewsmith.sources.engine;

import java.util.Optional;

/**
 * Tells, without running it, whether a statement could have an effect. A read-only transaction is
 * not enough: in one, a query can still end a session, take a lock or write through another
 * connection.
 */
public interface Effects {
  /** For an engine whose catalog viewsmith cannot read. */
  Effects UNKNOWN = sql -> Optional.of("viewsmith cannot tell what it would do in this database");

  /** Returns why a statement must not be run, or nothing for a query that only reads. */
  Optional<String> reasonNotToRun(String sql);
}
