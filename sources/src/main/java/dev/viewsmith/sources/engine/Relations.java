package dev.viewsmith.sources.engine;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.ir.Identifier;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tables and views of a database, and the rules by which a name finds one.
 *
 * @param searchPath the schemas in which a name with no schema is sought, in order
 * @param naming whether an identifier of a statement means a name of the catalog
 */
public record Relations(
    List<Entry> entries, List<String> searchPath, BiPredicate<Identifier, String> naming) {
  /** What a relation is, as far as that matters here. */
  public enum Kind {
    TABLE,
    /** A view or a foreign table, of which the engine draws no sample. */
    COMPUTED,
    /** A partition or a materialized view, which repeats the rows of other tables. */
    COPY
  }

  /** A table or view. Its schema is empty in a database that has none. */
  public record Entry(String schema, String name, Kind kind) {
    @Override
    public String toString() {
      return schema.isEmpty() ? name : schema + "." + name;
    }
  }

  /** Returns whether a schema is sought for names that have none. */
  public boolean isSearched(String schema) {
    return place(schema) < searchPath.size();
  }

  private int place(String schema) {
    return IntStream.range(0, searchPath.size())
        .filter(i -> searchPath.get(i).equals(schema))
        .findFirst()
        .orElse(searchPath.size());
  }

  /**
   * Finds the table that a cube names. Case matters only where it tells two apart. A name with no
   * schema follows the search path, and beyond it must be the only one.
   */
  public Entry find(TableRef table) {
    String name = requireNonNull(Catalog.split(table).get(1));
    List<Entry> found = candidates(table);
    if (found.isEmpty()) {
      String schema = Catalog.split(table).get(0);
      throw new InputException(
          "The database has no table "
              + table.location()
              + ". "
              + Words.suggest(
                  name,
                  entries.stream()
                      .filter(entry -> schema == null || schema.equalsIgnoreCase(entry.schema()))
                      .map(Entry::name)
                      .toList()));
    }
    if (Catalog.split(table).get(0) == null && isAmbiguous(found)) {
      throw new InputException(
          ambiguity(name, found) + " Give its schema, as in " + found.get(0) + ".");
    }
    return found.get(0);
  }

  private List<Entry> candidates(TableRef table) {
    List<@Nullable String> parts = Catalog.split(table);
    String schema = parts.get(0);
    String name = requireNonNull(parts.get(1));
    return entries.stream()
        .filter(
            entry ->
                name.equalsIgnoreCase(entry.name())
                    && (schema == null || schema.equalsIgnoreCase(entry.schema())))
        .sorted(
            Comparator.comparing((Entry entry) -> schema != null && !schema.equals(entry.schema()))
                .thenComparing(entry -> place(entry.schema()))
                .thenComparing(entry -> !entry.name().equals(name)))
        .toList();
  }

  /** Returns all that a statement's name may mean, the likeliest first. */
  List<Entry> meantBy(List<Identifier> name) {
    return entries.stream()
        .filter(
            entry ->
                naming.test(name.get(name.size() - 1), entry.name())
                    && (name.size() == 1 || naming.test(name.get(name.size() - 2), entry.schema())))
        .sorted(Comparator.comparing(entry -> place(entry.schema())))
        .toList();
  }

  /** Returns whether namesakes lie in several schemas, and the search path leads to none. */
  boolean isAmbiguous(List<Entry> namesakes) {
    return namesakes.stream().noneMatch(entry -> isSearched(entry.schema()))
        && namesakes.stream().map(Entry::schema).distinct().count() > 1;
  }

  static String ambiguity(String name, List<Entry> namesakes) {
    return "The name "
        + name
        + " could mean "
        + namesakes.stream().map(Entry::toString).collect(Collectors.joining(" or "))
        + ", and the search path leads to none of them.";
  }

  /**
   * Returns what a cube calls a table so that {@link #find} finds it again.
   *
   * @param bare whether to leave out its schema, where its name alone is enough
   */
  TableRef locate(Entry entry, boolean bare) {
    TableRef alone = Catalog.locate(entry.name());
    List<Entry> found = candidates(alone);
    return entry.schema().isEmpty() || (bare && !isAmbiguous(found) && found.get(0).equals(entry))
        ? alone
        : TableRef.of(Catalog.locate(entry.schema()).location() + "." + alone.location());
  }
}
