package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.cost.Engine;
import dev.viewsmith.advisor.cost.PostgresPages;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.dialect.Ddl;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Confirms the bytes of a view on the data, and changes nothing in the user's database. */
public record ViewMeter(Database database) {
  /** Returns bytes that the built view will not exceed, if its engine lets that be told. */
  public OptionalLong bytes(Ddl.Definition view) {
    try {
      return Engine.of(database.dialect()) == Engine.POSTGRES && database.catalogs().isPresent()
          ? OptionalLong.of(inPostgres(view))
          : database.fileBytes(view.sorted(database.dialect()));
    } catch (Database.Refusal e) {
      throw new InputException("Cannot measure " + view.relation() + ": " + e.brief(), e);
    }
  }

  /** PostgreSQL gives the length of each row and of each index's values, as it would store them. */
  private long inPostgres(Ddl.Definition view) {
    List<String> lengths = new ArrayList<>(List.of(length("v.*")));
    Stream.concat(
            Stream.of(view.key()),
            view.indexes().stream()
                .filter(
                    index ->
                        Collections.indexOfSubList(view.key().columns(), index.columns()) != 0))
        .map(
            index ->
                index.columns().stream()
                    .map(column -> "v." + database.dialect().quoted(column))
                    .collect(Collectors.joining(", ")))
        // An entry that holds a NULL has a longer header.
        .forEach(values -> lengths.add(length(values) + " + 8 * sign(num_nulls(" + values + "))"));
    Database.Rows row =
        database.query(
            lengths.stream()
                .map(length -> "sum(" + length + "), max(" + length + ")")
                .collect(
                    Collectors.joining(
                        ", ", "SELECT count(*), ", " FROM (" + view.query() + "\nOFFSET 0) AS v")));
    List<PostgresPages.Lengths> measured =
        IntStream.range(0, lengths.size())
            .mapToObj(
                i ->
                    new PostgresPages.Lengths(
                        row.number(0).longValue(),
                        row.number(1 + 2 * i).longValue(),
                        row.number(2 + 2 * i).longValue()))
            .toList();
    return PostgresPages.mostBytes(measured.get(0), measured.subList(1, measured.size()));
  }

  private static String length(String values) {
    return "(pg_column_size(ROW(" + values + ")) + 7) / 8 * 8";
  }
}
