package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.bind.Block;
import dev.viewsmith.sql.bind.Bound;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Token;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts rewritten SELECTs in the places of the old ones, and leaves the rest of a statement byte for
 * byte.
 */
final class Splice {
  /** A SELECT that starts further to the right than this gets a line of its own. */
  private static final int MOST_MARGIN = 32;

  private static final int STEP = 4;

  /** A statement's new text, with the SELECTs that were replaced in it. */
  record Text(String sql, List<Span> replaced) {}

  private final Dialect dialect;
  private final Bound bound;
  private final String sql;
  private final ResultNames names;

  /** The columns whose names would change with a subquery in them. */
  private final List<Span> namedByText;

  private final Map<Span, Select> replacements =
      new TreeMap<>(Comparator.comparingInt(Span::start));
  private final Map<Span, Integer> positionals =
      new TreeMap<>(Comparator.comparingInt(Span::start));

  Splice(Dialect dialect, Bound bound, Catalogs engine) {
    this.dialect = dialect;
    this.bound = bound;
    sql = bound.syntax().text();
    names = new ResultNames(dialect, bound.syntax(), engine);
    namedByText =
        bound.blocks().stream()
            .filter(block -> block.named() && dialect.has(Dialect.Habit.NAMES_BY_TEXT))
            .flatMap(
                block ->
                    IntStream.range(0, block.itemSpans().size())
                        .filter(
                            i ->
                                block.select().items().get(i).name() == null
                                    && block
                                        .select()
                                        .items()
                                        .get(i)
                                        .value()
                                        .contains(Expr.Subquery.class))
                        .mapToObj(block.itemSpans()::get))
            .toList();
    bound
        .syntax()
        .parameters()
        .forEach(
            (span, parameter) -> {
              if (parameter.style() == Expr.Parameter.Style.POSITIONAL) {
                positionals.put(span, Integer.valueOf(parameter.name()));
              }
            });
  }

  /**
   * Replaces a SELECT, or declines it if its new text would not have the same columns and
   * parameters.
   */
  void replace(Block block, Select rewritten) {
    Select named = names.withoutNeedless(names.give(block, rewritten));
    Writing trial = new Writing();
    Set<String> kept = numbered(trial.select(block.span(), named));
    if (!kept.containsAll(numbered(block.span().in(sql)))) {
      throw new Declined(
          Cause.PARAMETERS, "its rewrite would drop a parameter that it does not use");
    }
    if (!trial.parameters.equals(positionalsIn(block.span()))) {
      throw new Declined(
          Cause.PARAMETERS, "its rewrite would repeat a ?, drop one or change their order");
    }
    replacements.put(block.span(), named);
  }

  private Set<String> numbered(String text) {
    return bound.syntax().parameters().isEmpty()
        ? Set.of()
        : Lexer.split(text, dialect.lexicon()).stream()
            .filter(token -> token.type() == Token.Type.PARAMETER)
            .map(Token::text)
            .collect(Collectors.toSet());
  }

  private List<Integer> positionalsIn(Span span) {
    return positionals.entrySet().stream()
        .filter(parameter -> span.contains(parameter.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  Text text() {
    Writing writing = new Writing();
    String text = writing.text(new Span(0, sql.length()));
    return new Text(text, writing.replaced);
  }

  /**
   * One pass over some text, which meets the SELECTs and the parameters in the order in which it
   * writes them.
   */
  private final class Writing implements SqlWriter.Statement {
    private final List<Span> replaced = new ArrayList<>();
    private final List<Integer> parameters = new ArrayList<>();

    /** The indentation of the SELECT that is being written, or -1 outside any. */
    private int margin = -1;

    @Override
    public String positional(int number) {
      parameters.add(number);
      return "?";
    }

    @Override
    public String text(Span span) {
      StringBuilder text = new StringBuilder();
      int at = span.start();
      for (Map.Entry<Span, Select> each : replacements.entrySet()) {
        Span block = each.getKey();
        if (span.contains(block) && block.start() >= at) {
          text.append(copy(new Span(at, block.start()), span));
          replaced.add(block);
          text.append(select(block, each.getValue()));
          at = block.end();
          text.append(at < span.end() && Character.isLetter(sql.charAt(at)) ? " " : "");
        }
      }
      return text + copy(new Span(at, span.end()), span);
    }

    /**
     * Copies some text, and gives its old name to each column that ends in it and is named by text
     * that has changed.
     */
    private String copy(Span span, Span within) {
      parameters.addAll(positionalsIn(span));
      Map<Integer, String> aliases = new TreeMap<>(Comparator.reverseOrder());
      for (Span item : namedByText) {
        if (within.contains(item)
            && item.end() > span.start()
            && item.end() <= span.end()
            && replacements.keySet().stream().anyMatch(item::contains)) {
          aliases.put(item.end(), names.of(item));
        }
      }
      StringBuilder text = new StringBuilder(span.in(sql));
      aliases.forEach(
          (end, name) ->
              text.insert(
                  end - span.start(),
                  " AS "
                      + dialect.quoted(name)
                      + (end < sql.length() && Character.isLetter(sql.charAt(end)) ? " " : "")));
      return text.toString();
    }

    private String select(Span block, Select select) {
      int lineStart = sql.lastIndexOf('\n', block.start()) + 1;
      String before = sql.substring(lineStart, block.start());
      int outer = margin;
      boolean inLine = outer < 0 && before.length() <= MOST_MARGIN;
      margin =
          inLine
              ? before.length()
              : outer >= 0
                  ? outer + STEP
                  : Math.min(MOST_MARGIN, before.length() - before.stripLeading().length())
                      + (before.stripTrailing().endsWith("(") ? STEP : 0);
      String indent = " ".repeat(margin);
      String text =
          (inLine ? "" : "\n" + indent)
              + SqlWriter.plain(dialect).within(this).write(select, indent);
      margin = outer;
      return text;
    }
  }
}
