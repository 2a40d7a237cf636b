package dev.viewsmith.sources.engine;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Which tables of a database to open. */
public final class WantedTables {
  /** More names than this would bury the message that lists them. */
  private static final int NAMES_SHOWN = 8;

  private final BiFunction<Relations, Progress, List<TableRef>> choice;
  private final boolean required;

  private WantedTables(BiFunction<Relations, Progress, List<TableRef>> choice, boolean required) {
    this.choice = choice;
    this.required = required;
  }

  /**
   * Wants these tables, each of which must be there and readable. With none, it wants all on the
   * search path, or all in the database if that has none.
   */
  public static WantedTables listed(List<TableRef> tables) {
    return tables.isEmpty()
        ? new WantedTables((relations, progress) -> all(relations), false)
        : new WantedTables((relations, progress) -> tables, true);
  }

  /** Wants the tables that these names of a log mean. A name that means none is passed over. */
  public static WantedTables named(List<List<Identifier>> names) {
    return new WantedTables((relations, progress) -> meant(names, relations, progress), false);
  }

  private static List<TableRef> all(Relations relations) {
    List<Relations.Entry> originals =
        relations.entries().stream()
            .filter(entry -> entry.kind() != Relations.Kind.COPY)
            .sorted(
                Comparator.comparing(Relations.Entry::name).thenComparing(Relations.Entry::schema))
            .toList();
    List<Relations.Entry> searched =
        originals.stream().filter(entry -> relations.isSearched(entry.schema())).toList();
    return (searched.isEmpty() ? originals : searched)
        .stream().map(entry -> relations.locate(entry, true)).toList();
  }

  private static List<TableRef> meant(
      List<List<Identifier>> names, Relations relations, Progress progress) {
    Map<Relations.Entry, Boolean> bare = new LinkedHashMap<>();
    Set<String> doubts = new LinkedHashSet<>();
    for (List<Identifier> name : names) {
      List<Relations.Entry> found = relations.meantBy(name);
      if (name.size() == 1 && relations.isAmbiguous(found)) {
        doubts.add(
            Relations.ambiguity(name.get(0).text(), found)
                + " In PostgreSQL, add currentSchema="
                + found.get(0).schema()
                + " to the URL.");
      } else if (!found.isEmpty()) {
        bare.merge(
            found.get(0),
            name.size() == 1 || relations.isSearched(found.get(0).schema()),
            Boolean::logicalOr);
      }
    }
    if (bare.isEmpty()) {
      throw doubts.isEmpty()
          ? noneNamed(names, relations.entries().stream().map(Relations.Entry::toString).toList())
          : new InputException(doubts.iterator().next());
    }
    doubts.forEach(progress::note);
    return bare.entrySet().stream()
        .map(table -> relations.locate(table.getKey(), table.getValue()))
        .toList();
  }

  /** Returns the mistake of a log that reads none of the tables that there are. */
  public static InputException noneNamed(List<List<Identifier>> names, List<String> tables) {
    List<String> read =
        names.stream()
            .map(name -> name.stream().map(Identifier::text).collect(Collectors.joining(".")))
            .distinct()
            .toList();
    return new InputException(
        read.isEmpty()
            ? "The workload has no query that reads a table."
            : "The workload reads "
                + some(read)
                + ", but the data has "
                + (tables.isEmpty() ? "no such table" : "only " + some(tables))
                + ".");
  }

  private static String some(List<String> names) {
    return names.stream().limit(NAMES_SHOWN).collect(Collectors.joining(", "))
        + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
  }

  /**
   * Opens the wanted tables. One that nobody listed is skipped with a note if it cannot be read.
   */
  public List<Table> open(
      Relations relations, BiFunction<TableRef, Relations.Entry, Table> opener, Progress progress) {
    List<Table> tables = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    for (TableRef ref : choice.apply(relations, progress)) {
      Relations.Entry entry = relations.find(ref);
      try {
        tables.add(opener.apply(ref, entry));
      } catch (Database.Refusal e) {
        refusals.add(
            new InputException("Cannot read the table " + ref.location() + ": " + e.brief(), e));
        if (required) {
          throw refusals.get(0);
        }
        progress.note("Skipped " + ref.location() + ", which cannot be read: " + e.brief());
      }
    }
    if (tables.isEmpty() && !refusals.isEmpty()) {
      throw refusals.get(0);
    }
    return tables;
  }
}
