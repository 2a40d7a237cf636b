package dev.viewsmith.sql.export;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.table.Table;
import java.util.Optional;

/**
 * Keeps the rows that a table shows to only some roles out of views, which show the same rows to
 * all.
 */
final class Restrictions {
  private Restrictions() {}

  /** Throws an {@link InputException} that names the first restricted table and the cure. */
  static void refuse(Star star) {
    refuse(star.fact(), "Make the cube over a table that shows the same rows to all its readers.");
    for (Link link : star.links()) {
      refuse(
          link.table(),
          "Take the join '"
              + link.name()
              + "' and its levels out of the cube, and advise again. Queries that join the table"
              + " are then answered by joining it back to a view.");
    }
  }

  private static void refuse(Table table, String cure) {
    Optional<String> restriction = table.restriction();
    if (restriction.isPresent()) {
      throw new InputException(
          "The table "
              + table.name()
              + " "
              + restriction.get()
              + ", so a view of it could show a role rows that the table hides from it. "
              + cure);
    }
  }
}
