package dev.viewsmith.sql.table;

import org.jspecify.annotations.Nullable;

/**
 * Where a table stands in its database, as the role that advised saw it.
 *
 * @param database the name that may come before its schema
 * @param bare whether its name alone leads to it
 * @param namesakes whether another schema has a relation of its name, which another search path may
 *     find first
 * @param lockable whether a transaction can lock it by name
 * @param restriction why its rows may differ between roles or sessions, as a clause such as "has
 *     row-level security"
 * @param zoned whether it is a view whose values may depend on the session's time zone. Its views
 *     are built in UTC, and read only in UTC.
 */
public record Placement(
    String database,
    String schema,
    boolean bare,
    boolean namesakes,
    boolean lockable,
    @Nullable String restriction,
    boolean zoned) {
  public Placement(
      String database,
      String schema,
      boolean bare,
      boolean namesakes,
      boolean lockable,
      @Nullable String restriction) {
    this(database, schema, bare, namesakes, lockable, restriction, false);
  }
}
