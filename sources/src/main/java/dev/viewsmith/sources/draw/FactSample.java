package dev.viewsmith.sources.draw;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.sample.Frequencies;
import dev.viewsmith.estimators.sample.GammaPoisson;
import dev.viewsmith.estimators.sample.SampleProfile;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Refusals;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Some facts, with a code for each value of each candidate. */
final class FactSample {
  private static final int ROWS = 20_000;

  final long factRows;

  /** The engine's message for each candidate that it cannot group by, or cannot compute. */
  final Map<Candidate, String> refused;

  /** The same for those alone that it cannot compute. */
  final Map<Candidate, String> failing = new LinkedHashMap<>();

  private final Map<Candidate, int[]> codes = new HashMap<>();
  private final Map<Set<Candidate>, Frequencies> seen = new ConcurrentHashMap<>();
  private int rows;

  FactSample(Tables tables, Star star, List<Candidate> candidates) {
    factRows = tables.rows(star.fact());
    Database database = tables.database();
    StarSql sql = new StarSql(star.in(database.dialect()));
    Map<Candidate, Expr> values = new LinkedHashMap<>();
    for (Candidate candidate : candidates) {
      try {
        values.put(candidate, Trial.expression(star, candidate, database.dialect()));
      } catch (InputException e) {
        failing.put(candidate, String.valueOf(e.getMessage()));
      }
    }
    Optional<String> facts =
        factRows <= ROWS
            ? Optional.empty()
            : tables
                .catalog
                .sampled(star.fact(), (double) ROWS / factRows, 1)
                .or(
                    () ->
                        Optional.of(
                            "(SELECT * FROM "
                                + StarSql.name(star.fact(), database.dialect())
                                + " LIMIT "
                                + ROWS
                                + ")"));
    Function<List<Candidate>, List<Expr>> exprs =
        some -> some.stream().map(candidate -> requireNonNull(values.get(candidate))).toList();
    Consumer<List<Candidate>> read =
        some -> read(database, sql.select(exprs.apply(some), facts), some);
    // Some types, such as PostgreSQL's json, cannot be grouped by.
    refused =
        new LinkedHashMap<>(
            Refusals.among(
                values.keySet().stream()
                    .filter(
                        candidate -> star.typing().typeOf(candidate.value()).is(TypeFamily.OTHER))
                    .toList(),
                some -> database.query(sql.groupBy(exprs.apply(some), some.size()) + " LIMIT 0")));
    Supplier<List<Candidate>> rest =
        () ->
            values.keySet().stream().filter(candidate -> !refused.containsKey(candidate)).toList();
    failing.putAll(Refusals.among(rest.get(), read));
    refused.putAll(failing);
    if (!failing.isEmpty() && !rest.get().isEmpty()) {
      // The halves that were read apart may have come in different orders.
      read.accept(rest.get());
    }
  }

  private void read(Database database, String sql, List<Candidate> candidates) {
    List<long[]> hashes = new ArrayList<>();
    database.read(
        sql, row -> hashes.add(Arrays.stream(row).mapToLong(ValueHash::ofObject).toArray()));
    rows = hashes.size();
    for (int i = 0; i < candidates.size(); i++) {
      int column = i;
      codes.put(
          candidates.get(i), hashes.stream().mapToInt(row -> Long.hashCode(row[column])).toArray());
    }
  }

  boolean has(Candidate candidate) {
    return codes.containsKey(candidate) && !refused.containsKey(candidate);
  }

  /** Returns how many combinations of values the sample has. */
  int distinct(Collection<Candidate> candidates) {
    return frequencies(candidates).distinct();
  }

  /** Returns whether so many rows repeat a value that a dependency on it is no accident. */
  boolean repeatsOften(Candidate candidate) {
    return rows - distinct(List.of(candidate)) >= rows / 4;
  }

  /** Estimates the rows of a view. */
  double groups(Collection<Candidate> candidates) {
    if (candidates.isEmpty() || rows == 0 || !candidates.stream().allMatch(this::has)) {
      return candidates.isEmpty() ? 1 : factRows;
    }
    Frequencies counts = frequencies(candidates);
    return rows >= factRows
        ? counts.distinct()
        : Math.min(
            (double) factRows,
            GammaPoisson.estimate(
                new SampleProfile(rows, factRows, SampleProfile.MOST_POSSIBLE, 1, counts)));
  }

  private Frequencies frequencies(Collection<Candidate> candidates) {
    return seen.computeIfAbsent(
        Set.copyOf(candidates),
        set -> {
          long[] keys = new long[rows];
          for (Candidate candidate : candidates) {
            int[] column = requireNonNull(codes.get(candidate));
            Arrays.setAll(
                keys, row -> Long.rotateLeft(keys[row] + column[row], 29) * 0x9E3779B97F4A7C15L);
          }
          return Frequencies.of(keys);
        });
  }
}
