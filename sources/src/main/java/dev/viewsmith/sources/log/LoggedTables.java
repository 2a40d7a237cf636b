package dev.viewsmith.sources.log;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.parse.Syntax;
import dev.viewsmith.sql.parse.Token;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the names by which a log's queries read tables. */
public final class LoggedTables {
  private final Dialect dialect;
  private final List<Syntax.TableName> names = new ArrayList<>();
  private final List<Syntax.Query> scopes = new ArrayList<>();

  private LoggedTables(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Returns each name once, in the log's order. */
  public static List<List<Identifier>> of(List<LoggedQueries.Entry> entries, Dialect dialect) {
    return entries.stream()
        .flatMap(entry -> new LoggedTables(dialect).in(entry.sql()))
        .distinct()
        .toList();
  }

  private Stream<List<Identifier>> in(String sql) {
    try {
      Syntax syntax = Parser.statement(sql, dialect);
      visit(syntax.query());
      syntax.subqueries().values().forEach(this::visit);
    } catch (Declined e) {
      return Parser.isQuery(sql, dialect)
          ? guessed(Lexer.split(sql, dialect.lexicon()))
          : Stream.empty();
    }
    return names.stream()
        .filter(name -> !isWithQuery(name))
        .sorted(Comparator.comparingInt(name -> name.span().start()))
        .map(Syntax.TableName::name);
  }

  /** A query that cannot be parsed is still timed, so it gets the tables that its words suggest. */
  private static Stream<List<Identifier>> guessed(List<Token> tokens) {
    return IntStream.range(1, tokens.size())
        .filter(i -> Stream.of("from", "join", "table").anyMatch(tokens.get(i - 1)::is))
        .mapToObj(
            first ->
                IntStream.iterate(
                        first,
                        i -> i < tokens.size() && (i == first || tokens.get(i - 1).is(".")),
                        i -> i + 2)
                    .mapToObj(tokens::get)
                    .takeWhile(
                        token ->
                            token.type() == Token.Type.WORD
                                || token.type() == Token.Type.QUOTED_NAME)
                    .map(
                        token ->
                            new Identifier(token.value(), token.type() == Token.Type.QUOTED_NAME))
                    .toList())
        .filter(name -> !name.isEmpty());
  }

  private void visit(Syntax.Body body) {
    if (body instanceof Syntax.Query query) {
      if (!query.with().isEmpty()) {
        scopes.add(query);
      }
      query.with().forEach(with -> visit(with.query()));
      visit(query.body());
    } else if (body instanceof Syntax.Combined combined) {
      combined.operands().forEach(this::visit);
    } else if (body instanceof Syntax.Core core) {
      core.from().forEach(this::visitFrom);
    }
  }

  private void visitFrom(Syntax.From from) {
    if (from instanceof Syntax.TableName name) {
      names.add(name);
    } else if (from instanceof Syntax.Derived derived) {
      visit(derived.query());
    } else if (from instanceof Syntax.Joined joined) {
      visitFrom(joined.left());
      visitFrom(joined.right());
    } else if (from instanceof Syntax.Other other) {
      other.inside().forEach(this::visitFrom);
    }
  }

  /** A WITH query hides a table from where it ends, or with RECURSIVE in the whole of its query. */
  private boolean isWithQuery(Syntax.TableName table) {
    return table.name().size() == 1
        && scopes.stream()
            .filter(scope -> scope.span().contains(table.span()))
            .anyMatch(
                scope ->
                    scope.with().stream()
                        .anyMatch(
                            with ->
                                dialect.matches(table.name().get(0), dialect.fold(with.name()))
                                    && (scope.recursive()
                                        || with.query().span().end() <= table.span().start())));
  }
}
