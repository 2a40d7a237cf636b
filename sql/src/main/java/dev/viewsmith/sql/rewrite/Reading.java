package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Block;
import dev.viewsmith.sql.bind.Bound;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every place where a statement reads a fact table. A SELECT that aggregates a star can be
 * rewritten wherever it stands: in WITH, in FROM, in a union or in an expression.
 *
 * @param reads never empty; a statement that does not read the facts has one that says so
 */
public record Reading(@Nullable Bound bound, List<Read> reads) {
  /**
   * One read of the facts: a SELECT that a view might answer, or else why none can.
   *
   * @param star the position of the star whose facts it reads, or -1
   * @param scan the SELECT as it runs on its tables, or null where none of them is described
   */
  public record Read(
      int star, @Nullable StarBlock block, @Nullable Decline decline, @Nullable Flattened scan) {
    static Read of(int star, Decline decline) {
      return new Read(star, null, decline, null);
    }

    private Read scanning(Flattened query) {
      return new Read(star, block, decline, query);
    }

    /** The more of a SELECT's tables a star has, the more work its views can save. */
    private int tablesLeft() {
      return block == null ? Integer.MAX_VALUE : block.select().from().size();
    }
  }

  public static Reading declined(Decline decline) {
    return new Reading(null, List.of(Read.of(-1, decline)));
  }

  public static Reading of(Star star, String sql) {
    return of(List.of(star), sql);
  }

  /** Reads a statement for some stars, each of which has the descriptions of all their tables. */
  public static Reading of(List<Star> stars, String sql) {
    try {
      return of(stars, Bound.of(stars.get(0), sql));
    } catch (Declined e) {
      return declined(e.decline());
    } catch (StackOverflowError e) {
      return declined(new Decline(Cause.TOO_LARGE, "it is nested too deeply", null));
    }
  }

  /** The same for a statement that has been bound to those descriptions. */
  public static Reading of(List<Star> stars, Bound bound) {
    List<Read> reads = new ArrayList<>();
    Set<Span> covered = new HashSet<>();
    boolean namesClash = Merging.namesClash(bound);
    for (Block block : bound.blocks()) {
      if (block.select().aggregates() || block.select().distinct()) {
        read(stars, new Merging(stars.get(0), namesClash), block, covered).ifPresent(reads::add);
      }
    }
    for (Block block : bound.blocks()) {
      List<Input> left =
          block.inputs().values().stream()
              .filter(input -> starOf(stars, input) >= 0 && covered.add(input.span()))
              .toList();
      left.stream()
          .map(input -> starOf(stars, input))
          .max(
              Comparator.comparingLong(
                  star -> left.stream().filter(other -> joins(stars.get(star), other)).count()))
          .ifPresent(
              star ->
                  reads.add(
                      Read.of(
                              star,
                              fault(stars.get(star), block, block.select())
                                  .orElseGet(() -> ungrouped(bound, block))
                                  .orAt(block.span()))
                          .scanning(Flattened.of(block, bound))));
    }
    if (reads.isEmpty()) {
      Read none = Read.of(-1, elsewhere(stars, bound));
      reads.add(
          bound.blocks().stream()
              .filter(
                  block ->
                      bound.tables().isEmpty()
                          && block.inputs().values().stream()
                              .anyMatch(Input.OfTable.class::isInstance))
              .findFirst()
              .map(block -> none.scanning(Flattened.of(block, bound)))
              .orElse(none));
    }
    return new Reading(bound, reads);
  }

  /**
   * Says why no view serves a SELECT that does not aggregate, and was merged into none that does.
   */
  private static Decline ungrouped(Bound bound, Block block) {
    boolean aggregatedLater =
        bound.blocks().stream()
            .filter(outer -> outer.select().aggregates())
            .flatMap(outer -> outer.inputs().values().stream())
            .anyMatch(
                input ->
                    input instanceof Input.Other other
                        && other.block() == null
                        && text(bound, other).contains(block.span()));
    return aggregatedLater
        ? new Decline(
            Cause.CLAUSE,
            "its rows pass through a clause such as UNION or LIMIT before they are aggregated",
            null)
        : new Decline(
            Cause.SINGLE_ROWS, "it returns single rows, and views hold only groups", null);
  }

  /** Returns the place of an input's query, which may be one of the statement's WITH queries. */
  private static Span text(Bound bound, Input input) {
    String name = Words.fold(input.span().in(bound.syntax().text()).split("\\s", 2)[0]);
    return bound.syntax().query().with().stream()
        .filter(with -> Words.fold(with.name().text()).equals(name))
        .map(with -> with.query().span())
        .findFirst()
        .orElse(input.span());
  }

  private static Decline elsewhere(List<Star> stars, Bound bound) {
    return bound.tables().stream()
        .findFirst()
        .map(
            table ->
                new Decline(
                    Cause.OTHER_TABLE,
                    "it reads "
                        + table.name().stream()
                            .map(Identifier::text)
                            .collect(Collectors.joining("."))
                        + ", which is not a table of "
                        + (stars.size() == 1 ? "the" : "any")
                        + " cube",
                    table.span()))
        .orElse(
            new Decline(
                Cause.OTHER_TABLE,
                "it does not read "
                    + (stars.size() == 1
                        ? "the fact table " + stars.get(0).fact().name()
                        : "the fact table of any cube"),
                null));
  }

  private static boolean reads(Input input, Table table) {
    return input instanceof Input.OfTable read && read.table().location().equals(table.location());
  }

  private static boolean joins(Star star, Input input) {
    return star.links().stream().anyMatch(link -> reads(input, link.table()));
  }

  private static int starOf(List<Star> stars, Input input) {
    return IntStream.range(0, stars.size())
        .filter(i -> reads(input, stars.get(i).fact()))
        .findFirst()
        .orElse(-1);
  }

  private static Optional<Read> read(
      List<Star> stars, Merging merging, Block block, Set<Span> covered) {
    try {
      Select select = merging.flatten(block);
      return facts(
              stars,
              select.from().stream()
                  .map(source -> requireNonNull(merging.inputs.get(source.alias()))),
              covered)
          .mapToObj(star -> match(stars, star, merging, block, select))
          .min(Comparator.comparingInt(Read::tablesLeft))
          .map(read -> read.scanning(Flattened.of(select, merging.inputs)));
    } catch (Declined e) {
      return facts(stars, merging.inputs.values().stream(), covered)
          .mapToObj(
              star ->
                  Read.of(star, e.decline().orAt(block.span()))
                      .scanning(Flattened.of(block.select(), block.inputs())))
          .findFirst();
    }
  }

  /** Returns the stars whose facts some inputs read, and notes those inputs' places. */
  private static IntStream facts(List<Star> stars, Stream<Input> inputs, Set<Span> covered) {
    List<Input> facts = inputs.filter(input -> starOf(stars, input) >= 0).toList();
    facts.forEach(input -> covered.add(input.span()));
    return facts.stream().mapToInt(input -> starOf(stars, input)).distinct().sorted();
  }

  private static Read match(
      List<Star> stars, int position, Merging merging, Block block, Select select) {
    Star star = stars.get(position);
    try {
      return fault(star, block, select)
          .or(() -> restriction(star))
          .map(fault -> Read.of(position, fault.orAt(block.span())))
          .orElseGet(
              () -> new Read(position, StarJoins.match(star, block, merging, select), null, null));
    } catch (Declined e) {
      return Read.of(position, e.decline().orAt(block.span()));
    }
  }

  static Optional<Decline> fault(Star star, Block block, Select select) {
    return block.declines().stream()
        .findFirst()
        .or(
            () ->
                select.expressions().stream()
                    .flatMap(expr -> Determinism.fault(star, expr).stream())
                    .findFirst());
  }

  /** A view is built by one role in one session, and would show its rows to all. */
  private static Optional<Decline> restriction(Star star) {
    return star.tables().stream()
        .flatMap(
            table ->
                table.restriction().stream()
                    .map(
                        why ->
                            new Decline(
                                Cause.RESTRICTED_TABLE,
                                table.name()
                                    + " "
                                    + why
                                    + ", so a view could show other rows than the table does",
                                null)))
        .findFirst();
  }
}
