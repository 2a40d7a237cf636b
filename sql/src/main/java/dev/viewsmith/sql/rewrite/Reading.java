package dev.viewsmith.sql.rewrite;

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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every place where a statement reads the fact table. A SELECT that aggregates the star can be
 * rewritten wherever it stands: in WITH, in FROM, in a union or in an expression.
 *
 * @param reads never empty; a statement that does not read the facts has one that says so
 */
public record Reading(@Nullable Bound bound, List<Read> reads) {
  /** One read of the facts: a SELECT that a view might answer, or else why none can. */
  public record Read(@Nullable StarBlock block, @Nullable Decline decline) {
    static Read of(Decline decline) {
      return new Read(null, decline);
    }
  }

  public static Reading declined(Decline decline) {
    return new Reading(null, List.of(Read.of(decline)));
  }

  public static Reading of(Star star, String sql) {
    try {
      Bound bound = Bound.of(star, sql);
      return new Reading(bound, reads(star, bound));
    } catch (Declined e) {
      return declined(e.decline());
    } catch (StackOverflowError e) {
      return declined(new Decline(Cause.TOO_LARGE, "it is nested too deeply", null));
    }
  }

  private static List<Read> reads(Star star, Bound bound) {
    List<Read> reads = new ArrayList<>();
    Set<Span> covered = new HashSet<>();
    boolean namesClash = Merging.namesClash(bound);
    for (Block block : bound.blocks()) {
      if (block.select().aggregates() || block.select().distinct()) {
        read(star, new Merging(star, namesClash), block, covered).ifPresent(reads::add);
      }
    }
    for (Block block : bound.blocks()) {
      facts(star, block.inputs().values().stream())
          .filter(covered::add)
          .forEach(
              span ->
                  reads.add(
                      Read.of(
                          fault(star, block, block.select())
                              .orElse(
                                  new Decline(
                                      Cause.SINGLE_ROWS,
                                      "it returns single rows, and views hold only groups",
                                      null))
                              .orAt(block.span()))));
    }
    if (reads.isEmpty()) {
      reads.add(
          Read.of(
              bound.tables().stream()
                  .findFirst()
                  .map(
                      table ->
                          new Decline(
                              Cause.OTHER_TABLE,
                              "it reads "
                                  + table.name().stream()
                                      .map(Identifier::text)
                                      .collect(Collectors.joining("."))
                                  + ", which is not a table of the cube",
                              table.span()))
                  .orElse(
                      new Decline(
                          Cause.OTHER_TABLE,
                          "it does not read the fact table " + star.fact().name(),
                          null))));
    }
    return reads;
  }

  private static Stream<Span> facts(Star star, Stream<Input> inputs) {
    return inputs
        .filter(
            input ->
                input instanceof Input.OfTable table
                    && table.table().location().equals(star.fact().location()))
        .map(Input::span);
  }

  private static Optional<Read> read(Star star, Merging merging, Block block, Set<Span> covered) {
    List<Span> facts = List.of();
    try {
      Select select = merging.flatten(block);
      facts =
          facts(star, select.from().stream().map(source -> merging.inputs.get(source.alias())))
              .toList();
      if (facts.isEmpty()) {
        return Optional.empty();
      }
      Optional<Decline> fault = fault(star, block, select).or(() -> restriction(star));
      return Optional.of(
          fault.isPresent()
              ? Read.of(fault.get().orAt(block.span()))
              : new Read(StarJoins.match(star, block, merging, select), null));
    } catch (Declined e) {
      facts = facts(star, merging.inputs.values().stream()).toList();
      return facts.isEmpty()
          ? Optional.empty()
          : Optional.of(Read.of(e.decline().orAt(block.span())));
    } finally {
      covered.addAll(facts);
    }
  }

  private static Optional<Decline> fault(Star star, Block block, Select select) {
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
