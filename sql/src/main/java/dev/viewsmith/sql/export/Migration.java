package dev.viewsmith.sql.export;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The way from an earlier plan's views to another's.
 *
 * @param earlier each after the view that it was built from
 * @param kept the names of those that stay as they are
 */
public record Migration(List<Earlier> earlier, Set<String> kept) {
  /**
   * A view of the earlier plan, with all that it takes to know it and to drop it.
   *
   * @param schema where it is in the cube's own database, if that plan says
   * @param parent the view that it was built from, if any
   */
  public record Earlier(
      String name,
      @Nullable String schema,
      List<String> levels,
      List<String> aggregates,
      @Nullable String parent) {}

  public static List<Earlier> describe(List<ViewSet> cubes) {
    return cubes.stream()
        .flatMap(
            views ->
                views.views().stream()
                    .map(
                        view ->
                            new Earlier(
                                view.name(),
                                views.schema(),
                                new ViewSql(views)
                                    .levelColumns(
                                        Arrays.stream(view.levels().levels()).boxed().toList()),
                                view.stored().stream().map(ViewSet.Stored::name).toList(),
                                view.parent())))
        .toList();
  }

  /** Returns the names of the views that go, each before the one that it was built from. */
  public List<String> dropped() {
    List<String> names =
        new ArrayList<>(
            earlier.stream().map(Earlier::name).filter(name -> !kept.contains(name)).toList());
    Collections.reverse(names);
    return names;
  }

  /** Returns it for an engine, which may not be able to keep a view without its parent. */
  public Migration in(Dialect dialect) {
    Set<String> staying = new HashSet<>(kept);
    for (Earlier view : earlier) {
      if (dialect.ddl().bindsViewsToParents()
          && view.parent() != null
          && !staying.contains(view.parent())) {
        staying.remove(view.name());
      }
    }
    return new Migration(earlier, staying);
  }
}
