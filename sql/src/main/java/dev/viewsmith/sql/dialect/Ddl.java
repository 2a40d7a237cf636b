package dev.viewsmith.sql.dialect;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The statements with which an engine makes, refreshes and drops views. Relations and queries come
 * as SQL of that engine, and columns by their bare names.
 */
public interface Ddl {
  /** The most columns that every engine takes in one index. */
  int MOST_INDEX_COLUMNS = 32;

  /**
   * A table that views are built from.
   *
   * @param lockable whether it is known to be of a kind that can be locked
   */
  record Source(String relation, boolean lockable, @Nullable FileSource files) {}

  /**
   * The files that hold a table's rows, for an engine that reads them where they lie.
   *
   * @param schema the bare name of the schema that the table goes in, if it has one
   * @param text whether they must be parsed, which is worth doing only once
   * @param zoned whether they hold instants as text, which may name no zone and then are in UTC
   */
  record FileSource(@Nullable String schema, Supplier<String> query, boolean text, boolean zoned) {}

  /** A condition on the data that the views rest on, as a query for the rows that break it. */
  record Guard(String breaches, String message) {}

  /**
   * Some columns of a view that its rows are sought by.
   *
   * @param bounded whether their values are short whatever the data
   */
  record Index(List<String> columns, boolean bounded) {}

  /**
   * A view.
   *
   * @param order the columns that its rows are sorted by, if any
   * @param key the columns that tell its rows apart
   * @param indexes the most useful first
   */
  record Definition(
      String relation,
      String query,
      List<String> columns,
      List<String> order,
      Index key,
      List<Index> indexes) {
    /** Returns the same view under another name. */
    public Definition at(String other) {
      return new Definition(other, query, columns, order, key, indexes);
    }

    /** Returns the query for its rows in their order. */
    public String sorted(Dialect dialect) {
      return order.isEmpty()
          ? query
          : order.stream()
              .map(dialect::quoted)
              .collect(Collectors.joining(", ", query + "\nORDER BY ", ""));
    }
  }

  /**
   * What some relations tell of the tables, as the columns that they read by each table's relation.
   *
   * @param rows what each relation's rows are made from
   * @param columns what a column of this name is made from besides, in whichever of them has it
   */
  record Lineage(
      Map<String, Map<String, Set<String>>> rows, Map<String, Map<String, Set<String>>> columns) {}

  /** One cube's tables, the facts first, and what its views tell of them. */
  record Origin(List<String> tables, Lineage lineage) {}

  /**
   * All that a script builds. Each view comes after the one that it reads.
   *
   * @param others tables that no view reads and that queries may, so an engine that reads files
   *     loads them too
   */
  record Build(
      List<Source> sources,
      List<Source> others,
      List<Guard> guards,
      List<Definition> views,
      List<Origin> origins,
      boolean inUtc) {
    List<String> tables() {
      return sources.stream().map(Source::relation).toList();
    }
  }

  /**
   * A view that an earlier script made. It has no mark, so it is known by its kind and columns.
   *
   * @param schema its bare schema, or null where it goes by its name alone
   * @param kept whether it stays, and so must be there. Any other is dropped or replaced.
   */
  record Standing(
      String relation, @Nullable String schema, String name, List<String> columns, boolean kept) {
    /** Returns what to say where another object has its name. */
    String foreign() {
      return name
          + " is not the view that was planned: it is of another kind, or has other columns."
          + " Nothing was changed. Rename it, or start from the plan whose views are built.";
    }

    /** Returns what to say where it is to stay, and is not there. */
    String missing() {
      return "The view "
          + name
          + " is to be kept, but it is not there. Nothing was changed. Advise again from the plan"
          + " whose views are built, or use the create script.";
    }
  }

  /** Returns the statements that make the views, to run first in a transaction of their own. */
  List<String> create(Build build);

  /** Returns the statements that bring the views up to date, to run in the same way. */
  List<String> refresh(Build build);

  /**
   * Returns the statements that test some standing views, drop those that are not kept, in order,
   * and then make the views of a build. They run in the same way.
   */
  List<String> migrate(List<Standing> standing, Build build);

  /**
   * Returns the statements that stop a script where another object has the name of one of some
   * views. An engine that cannot look at a view that may be missing has none.
   */
  default List<String> recognize(List<Standing> standing) {
    return List.of();
  }

  /** Returns whether a refresh replaces whatever has a view's name. */
  default boolean refreshesByReplacing() {
    return false;
  }

  /** Returns the statements that drop those of some views that are not kept. */
  default List<String> drop(List<Standing> standing) {
    return standing.stream()
        .filter(view -> !view.kept())
        .map(view -> drop(view.relation()))
        .toList();
  }

  /** Returns the statements that index and analyze a view, once its rows are in place. */
  List<String> finish(Definition view);

  /** Returns whether it makes indexes. Otherwise a sort order must do their work. */
  default boolean hasIndexes() {
    return false;
  }

  /** Returns the statement that drops a view, if it is there. */
  default String drop(String relation) {
    return "DROP TABLE IF EXISTS " + relation;
  }

  /** Returns whether a view cannot be dropped while another that was built from it stays. */
  default boolean bindsViewsToParents() {
    return false;
  }

  /** Returns whether BEGIN and COMMIT make a script change all or nothing. */
  default boolean hasTransactions() {
    return true;
  }

  /** Returns whether a view with so many levels needs a column of row numbers for its key. */
  default boolean needsRowNumbers(int levels) {
    return false;
  }

  /**
   * Tests the bare names of a view and its columns.
   *
   * @throws InputException if the engine would refuse one of them
   */
  default void checkNames(String view, List<String> columns) {}

  /**
   * Returns the statements after which a transaction fails rather than read only some of a table's
   * rows.
   */
  default List<String> readAllRows() {
    return List.of();
  }

  /**
   * Returns a query that has rows if some of these tables now show different rows to different
   * roles.
   */
  default Optional<String> restrictions(List<String> tables) {
    return Optional.empty();
  }

  /**
   * Returns the statements that let each role read in some relations what it may read in the
   * tables, and take back all other rights. An engine whose rights viewsmith does not keep has
   * none.
   */
  default List<String> matchRights(List<String> tables, Lineage lineage) {
    return List.of();
  }
}
