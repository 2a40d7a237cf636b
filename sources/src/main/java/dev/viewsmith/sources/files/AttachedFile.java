package dev.viewsmith.sources.files;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Relations;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Token;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A DuckDB file as its users see it: under its own name, with all its tables and not just the
 * cube's.
 *
 * @param alias the name under which it is attached here
 * @param relations its tables and views
 */
record AttachedFile(DuckDb database, String alias, Path file, List<Relations.Entry> relations) {
  private static final Set<String> CLOCKS =
      Set.of("current_date", "current_time", "current_timestamp", "localtime", "localtimestamp");

  /** Places a table, which its users call by its name alone if it is {@code bare}. */
  Table place(Table table, boolean bare) {
    String schema = requireNonNullElse(table.schema(), "main");
    boolean namesakes =
        relations.stream()
            .anyMatch(
                relation ->
                    !relation.schema().equals(schema)
                        && relation.name().equalsIgnoreCase(table.name()));
    List<Token> definitions = definitionsUnder(table.name());
    return table.withPlacement(
        new Placement(
            String.valueOf(file.getFileName()).replaceFirst("\\..*", ""),
            schema,
            bare,
            namesakes,
            false,
            restriction(definitions),
            !definitions.isEmpty() && touchInstants(definitions)));
  }

  /** Returns the tokens of the view of this name, and of every view that it may read. */
  private List<Token> definitionsUnder(String name) {
    Map<String, String> views = new HashMap<>();
    database
        .query(
            "SELECT view_name, sql FROM duckdb_views() WHERE database_name = "
                + Dialects.DUCKDB.text(alias))
        .rows()
        .forEach(
            row ->
                views.merge(
                    Words.fold(String.valueOf(row.get(0))),
                    String.valueOf(row.get(1)),
                    String::concat));
    Function<String, List<Token>> take =
        view ->
            Lexer.split(
                requireNonNullElse(views.remove(Words.fold(view)), ""), Dialects.DUCKDB.lexicon());
    List<Token> tokens = new ArrayList<>(take.apply(name));
    for (int i = 0; i < tokens.size(); i++) {
      tokens.addAll(take.apply(tokens.get(i).value()));
    }
    return tokens;
  }

  private @Nullable String restriction(List<Token> tokens) {
    Set<String> unstable =
        tokens.isEmpty()
            ? Set.of()
            : names(
                "SELECT function_name FROM duckdb_functions() WHERE stability <> 'CONSISTENT' AND"
                    + " function_name <> 'error'");
    return IntStream.range(0, tokens.size() - 1)
        .filter(i -> tokens.get(i).type() != Token.Type.STRING)
        .filter(
            i -> {
              String name = Words.fold(tokens.get(i).value());
              return CLOCKS.contains(name)
                  || (tokens.get(i + 1).is("(") && unstable.contains(name));
            })
        .mapToObj(i -> "is a view that calls " + tokens.get(i).value())
        .findFirst()
        .orElse(null);
  }

  /**
   * DuckDB does not say what a view does with an instant, so any that it names may be cut in the
   * session's zone.
   */
  private boolean touchInstants(List<Token> tokens) {
    Set<String> instants =
        names(
            "SELECT column_name FROM duckdb_columns() WHERE data_type = 'TIMESTAMP WITH TIME ZONE'"
                + " AND database_name = "
                + Dialects.DUCKDB.text(alias));
    return tokens.stream()
        .anyMatch(
            token ->
                token.is("zone")
                    || token.is("timestamptz")
                    || token.is("to_timestamp")
                    || instants.contains(Words.fold(token.value())));
  }

  private Set<String> names(String query) {
    return database.query(query).rows().stream()
        .map(row -> Words.fold(String.valueOf(row.get(0))))
        .collect(Collectors.toSet());
  }
}
