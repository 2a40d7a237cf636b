package dev.viewsmith.sources.draw;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds which levels fix the values of others. A key fixes all that its join reaches, and a column
 * its expressions. Between other columns the sample suggests it, and the whole table confirms it.
 */
final class Hierarchies {
  /**
   * Each grouping within a dimension may be counted, and every level that a key fixes widens its
   * views.
   */
  private static final int MOST_GROUPINGS = 512;

  private final Star star;
  private final Database database;
  private final FactSample sample;

  /** The levels, each before all that it fixes. */
  private final List<Candidate> levels;

  /** For each level, all that it fixes. */
  private final List<BitSet> fixed = new ArrayList<>();

  /** Takes the levels from the most used to the least. */
  static List<List<List<Candidate>>> dimensions(
      Star star, Database database, FactSample sample, List<Candidate> byUse) {
    Hierarchies found =
        new Hierarchies(star, database, sample, byUse.stream().filter(sample::has).toList());
    List<BitSet> dimensions = new ArrayList<>();
    byUse.stream()
        .filter(sample::has)
        .forEach(level -> found.place(found.levels.indexOf(level), dimensions));
    return Stream.concat(
            dimensions.stream().map(found::chains),
            byUse.stream()
                .filter(level -> !sample.has(level))
                .map(level -> List.of(List.of(level))))
        .sorted(
            Comparator.comparingInt(
                chains ->
                    chains.stream()
                        .flatMap(List::stream)
                        .mapToInt(byUse::indexOf)
                        .min()
                        .orElseThrow()))
        .toList();
  }

  private Hierarchies(Star star, Database database, FactSample sample, List<Candidate> given) {
    this.star = star;
    this.database = database;
    this.sample = sample;
    levels =
        given.stream()
            .sorted(
                Comparator.comparingInt((Candidate level) -> -sample.distinct(List.of(level)))
                    .thenComparingInt(level -> star.linksFor(List.of(level.value())).size())
                    .thenComparing(level -> !level.isColumn()))
            .toList();
    levels.forEach(level -> fixed.add(new BitSet()));
    for (int fine = levels.size() - 1; fine >= 0; fine--) {
      for (int coarse = fine + 1; coarse < levels.size(); coarse++) {
        if (!fixed.get(fine).get(coarse) && fixes(levels.get(fine), levels.get(coarse))) {
          fixed.get(fine).set(coarse);
          fixed.get(fine).or(fixed.get(coarse));
        }
      }
    }
  }

  private boolean fixes(Candidate fine, Candidate coarse) {
    if (!(fine.value() instanceof Expr.Column column)) {
      return false;
    }
    if (coarse.value().columns().stream().allMatch(other -> reaches(column, other))) {
      return true;
    }
    boolean ofFacts = column.relation().equals(star.fact().name());
    List<Link> path = star.linksFor(List.of(coarse.value()));
    List<Link> below =
        ofFacts
            ? path
            : path.stream().dropWhile(link -> !link.name().equals(column.relation())).toList();
    boolean together =
        ofFacts
            ? path.isEmpty() && sample.repeatsOften(fine)
            : !below.isEmpty()
                && below.stream()
                    .skip(1)
                    .allMatch(
                        link ->
                            link.parents().stream()
                                .allMatch(
                                    parent ->
                                        below.stream()
                                            .anyMatch(other -> other.name().equals(parent))));
    return together
        && coarse.isColumn()
        && sample.distinct(List.of(coarse)) > 1
        && sample.distinct(List.of(fine, coarse)) == sample.distinct(List.of(fine))
        && holds(column, coarse.value(), below);
  }

  private boolean reaches(Expr.Column key, Expr.Column column) {
    return key.equals(column)
        || star.links().stream()
            .filter(link -> link.name().equals(column.relation()))
            .anyMatch(
                link ->
                    Exprs.find(link.on(), Expr.Column.class).stream()
                        .allMatch(
                            other -> other.relation().equals(link.name()) || reaches(key, other)));
  }

  /** Asks the table of the finer column, with the joins that lead from it to the coarser one. */
  private boolean holds(Expr.Column fine, Expr coarse, List<Link> below) {
    Star engine = star.in(database.dialect());
    List<Select.Source> from =
        Stream.concat(
                Stream.of(
                    Select.Source.of(
                        engine.relation(star.table(fine.relation())), fine.relation())),
                below.stream()
                    .skip(1)
                    .map(
                        link ->
                            new Select.Source(
                                engine.relation(link.table()), link.name(), true, link.on())))
            .toList();
    Select pairs =
        Select.of(List.of(new Select.Item(fine, "fine")), from, List.of(), List.of(fine, coarse));
    return database
        .query(
            "SELECT 1 FROM ("
                + SqlWriter.quoting(database.dialect()).write(pairs)
                + ") AS pairs GROUP BY fine HAVING count(*) > 1 LIMIT 1")
        .rows()
        .isEmpty();
  }

  private boolean related(int one, int other) {
    return fixed.get(one).get(other) || fixed.get(other).get(one);
  }

  /**
   * Adds a level, and joins the dimensions that it is related to for as long as they stay small.
   */
  private void place(int level, List<BitSet> dimensions) {
    BitSet own = new BitSet();
    own.set(level);
    for (BitSet other : List.copyOf(dimensions)) {
      BitSet both = (BitSet) own.clone();
      both.or(other);
      if (other.stream().anyMatch(each -> related(level, each)) && isSmall(both)) {
        dimensions.remove(other);
        own.or(other);
      }
    }
    dimensions.add(own);
  }

  private boolean isSmall(BitSet dimension) {
    Set<View> groupings = new HashSet<>(Set.of(View.TOTAL));
    for (int level : dimension.stream().toArray()) {
      View closure =
          View.of(
              dimension.stream()
                  .filter(other -> other == level || fixed.get(level).get(other))
                  .toArray());
      List.copyOf(groupings).forEach(grouping -> groupings.add(grouping.union(closure)));
      if (groupings.size() > MOST_GROUPINGS) {
        return false;
      }
    }
    return true;
  }

  /** Returns hierarchies that have each step from a level to the next coarser once. */
  private List<List<Candidate>> chains(BitSet dimension) {
    List<List<Candidate>> chains = new ArrayList<>();
    dimension.stream()
        .forEach(
            fine ->
                dimension.stream()
                    .filter(
                        coarse ->
                            fixed.get(fine).get(coarse)
                                && dimension.stream()
                                    .noneMatch(
                                        between ->
                                            fixed.get(fine).get(between)
                                                && fixed.get(between).get(coarse)))
                    .forEach(
                        coarse -> {
                          List<Candidate> chain =
                              chains.stream()
                                  .filter(
                                      each -> each.get(each.size() - 1).equals(levels.get(fine)))
                                  .findFirst()
                                  .orElseGet(
                                      () -> {
                                        chains.add(new ArrayList<>(List.of(levels.get(fine))));
                                        return chains.get(chains.size() - 1);
                                      });
                          chain.add(levels.get(coarse));
                        }));
    return chains.isEmpty() ? List.of(List.of(levels.get(dimension.nextSetBit(0)))) : chains;
  }
}
