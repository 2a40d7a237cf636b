package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the names of types, in casts and before literals. */
final class TypeParser {
  /**
   * These have a length of one in a cast, but not before a literal, in quotes or after a schema.
   */
  private static final Set<String> ONE_LONG = Keywords.words("char character nchar bit");

  private static final Set<String> CLOCKS = Set.of("time", "timestamp");
  private static final Set<String> GENERIC = Set.of("array", "map", "struct");

  /** The types whose literals can have more than one word before the text. */
  private static final Set<String> LONG_NAMES =
      Keywords.words("time timestamp timestamptz double numeric decimal varchar");

  /** The types that pg_stat_statements leaves before a parameter. */
  private static final Set<String> BEFORE_PARAMETER =
      Keywords.words(
          "date time timestamp timestamptz timetz numeric decimal text varchar uuid json jsonb int"
              + " integer bigint boolean double");

  /** So that a modifier is an int. */
  private static final int LONGEST_MODIFIER = 9;

  private final Grammar grammar;
  private final Cursor in;

  TypeParser(Grammar grammar) {
    this.grammar = grammar;
    in = grammar.in;
  }

  /** Reads a type, and returns a cast to it of a value that began at {@code start}. */
  Expr cast(Expr value, boolean lenient, int start) {
    return cast(value, type(), lenient, start);
  }

  private Expr cast(Expr value, Optional<SqlType> type, boolean lenient, int start) {
    return type.isPresent()
        ? new Expr.Cast(value, type.get(), lenient)
        : in.unread(Cause.TYPE, "a cast to an unusual type", start, List.of(value));
  }

  /** Reads a literal such as {@code DATE '2024-01-31'} if one comes next. */
  Optional<Expr> literal() {
    int start = in.position();
    Token first = in.peek();
    if (!in.atName() && !first.isIn(BEFORE_PARAMETER)) {
      return Optional.empty();
    }
    if (in.peek(1).type() != Token.Type.STRING
        && in.peek(1).type() != Token.Type.PARAMETER
        && !first.isIn(LONG_NAMES)) {
      return Optional.empty();
    }
    Optional<SqlType> type = plainType();
    if (in.peek().type() == Token.Type.STRING
        || (in.peek().type() == Token.Type.PARAMETER
            && first.isIn(BEFORE_PARAMETER)
            && !in.peek().text().startsWith(":"))) {
      return Optional.of(
          cast(grammar.constant(), first.isIn(ONE_LONG) ? Optional.empty() : type, false, start));
    }
    in.moveTo(start);
    return Optional.empty();
  }

  /** Reads a type, and returns nothing if the tree has no form for it. */
  private Optional<SqlType> type() {
    if (in.peek().isIn(GENERIC) && in.peek(1).is("<")) {
      skipAngles();
      return Optional.empty();
    }
    Optional<SqlType> type = plainType();
    while (in.at("[") || in.at("array")) {
      boolean word = in.accept("array");
      boolean sized = in.at("[") && in.width() > 2;
      if (!word || in.at("[")) {
        in.skip();
      }
      type = sized ? Optional.empty() : type.map(SqlType.Array::new);
      in.grow();
    }
    return type;
  }

  private void skipAngles() {
    in.next();
    int open = 0;
    do {
      if (in.atClose()) {
        throw in.unreadable();
      }
      String key = in.peek().key();
      open +=
          (int)
              (key.chars().filter(c -> c == '<').count()
                  - key.chars().filter(c -> c == '>').count());
      in.skip();
    } while (open > 0);
  }

  private Optional<SqlType> plainType() {
    Token first = in.peek();
    if (first.isIn(Keywords.STRUCTURAL)) {
      throw in.unreadable();
    }
    List<Identifier> path = in.path();
    List<String> name =
        new ArrayList<>(
            path.stream()
                .map(part -> part.quoted() ? part.text() : Keywords.lower(part.text()))
                .toList());
    String last = name.remove(name.size() - 1);
    boolean keyword = name.isEmpty() && first.type() == Token.Type.WORD;
    boolean exact = keyword || !ONE_LONG.contains(last);
    String words = last + (keyword ? secondWord(first) : "");
    Optional<List<Integer>> modifiers = modifiers();
    if (keyword && first.isIn(CLOCKS)) {
      words +=
          in.accept("with", "time", "zone")
              ? " with time zone"
              : in.accept("without", "time", "zone") ? " without time zone" : "";
    }
    if (keyword && first.is("interval") && !IntervalParser.unit(in.peek()).isEmpty()) {
      in.moveTo(in.position() + (in.peek(1).is("to") ? 3 : 1));
      exact = false;
    }
    name.add(words);
    return exact
        ? modifiers.map(numbers -> grammar.dialect.readType(List.copyOf(name), numbers))
        : Optional.empty();
  }

  private String secondWord(Token first) {
    return first.is("double") && in.accept("precision")
        ? " precision"
        : first.isIn(ONE_LONG) && in.accept("varying") ? " varying" : "";
  }

  /** Reads what is in parentheses after a type, and returns nothing unless it is whole numbers. */
  private Optional<List<Integer>> modifiers() {
    List<Integer> numbers = new ArrayList<>();
    if (!in.at("(")) {
      return Optional.of(List.of());
    }
    int width = in.width();
    for (int i = 1;
        i < width && isModifier(in.peek(i)) && (in.peek(i + 1).is(",") || i + 2 == width);
        i += 2) {
      numbers.add(Integer.parseInt(in.peek(i).text()));
    }
    in.skip();
    return numbers.size() * 2 + 1 == width ? Optional.of(List.copyOf(numbers)) : Optional.empty();
  }

  private static boolean isModifier(Token token) {
    return token.type() == Token.Type.NUMBER
        && token.text().length() <= LONGEST_MODIFIER
        && token.text().chars().allMatch(Character::isDigit);
  }
}
