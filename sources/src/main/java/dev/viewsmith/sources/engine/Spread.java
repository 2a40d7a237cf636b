package dev.viewsmith.sources.engine;

import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.write.StarSql;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How the values of an expression vary over the facts, as far as that decides the room they take.
 *
 * @param span from the least number to the greatest. Dates count days, and times microseconds.
 * @param mean the mean size of a number, whatever its sign
 * @param digits the most that a number has after its point
 */
public record Spread(double distinct, double span, double mean, int digits) {
  /** Stands for values that nobody has seen: whole numbers up to a thousand. */
  public static final Spread UNKNOWN = new Spread(1000, 1000, 500, 0);

  private static final int ROWS = 2000;

  /** Measures some expressions on one sample of a star's facts. */
  public static List<Spread> of(Catalog catalog, Star star, List<Expr> values, long factRows) {
    if (values.isEmpty()) {
      return List.of();
    }
    Optional<String> sample =
        factRows > ROWS
            ? catalog.sampled(star.fact(), (double) ROWS / (double) factRows, 1)
            : Optional.empty();
    List<List<@Nullable Object>> rows;
    try {
      rows =
          catalog
              .database()
              .query(new StarSql(star).select(values, sample) + " LIMIT " + 2 * ROWS)
              .rows();
    } catch (Database.Refusal e) {
      // Whatever reads all the facts meets the same value, and can name its level.
      rows = List.of();
    }
    List<Spread> spreads = new ArrayList<>();
    for (int column = 0; column < values.size(); column++) {
      Map<Object, Integer> counts = new HashMap<>();
      for (List<@Nullable Object> row : rows) {
        Object value = row.get(column);
        if (value != null) {
          counts.merge(value, 1, Integer::sum);
        }
      }
      spreads.add(rows.isEmpty() ? UNKNOWN : of(counts, rows.size(), factRows));
    }
    return spreads;
  }

  private static Spread of(Map<Object, Integer> counts, int rows, long factRows) {
    List<BigDecimal> numbers = new ArrayList<>();
    BigDecimal total = BigDecimal.ZERO;
    for (Map.Entry<Object, Integer> value : counts.entrySet()) {
      BigDecimal number = number(value.getKey());
      if (number != null) {
        numbers.add(number);
        total = total.add(number.abs().multiply(BigDecimal.valueOf(value.getValue())));
      }
    }
    // Chao's estimate, from the values seen once and twice.
    double once = Collections.frequency(counts.values(), 1);
    double twice = Collections.frequency(counts.values(), 2);
    return new Spread(
        Math.rint(Math.min((double) factRows, counts.size() + once * (once - 1) / (2 * twice + 2))),
        numbers.isEmpty() ? 0 : brief(Collections.max(numbers).subtract(Collections.min(numbers))),
        brief(total.divide(BigDecimal.valueOf(rows), MathContext.DECIMAL32)),
        numbers.stream()
            .mapToInt(number -> Math.max(0, number.stripTrailingZeros().scale()))
            .max()
            .orElse(0));
  }

  private static double brief(BigDecimal number) {
    return Math.min(Double.MAX_VALUE, number.round(new MathContext(3)).doubleValue());
  }

  private static @Nullable BigDecimal number(Object value) {
    if (value instanceof LocalDate date) {
      return BigDecimal.valueOf(date.toEpochDay());
    }
    if (value instanceof LocalDateTime time) {
      return number(time.toInstant(ZoneOffset.UTC));
    }
    if (value instanceof Instant time) {
      return BigDecimal.valueOf(time.getEpochSecond()).movePointRight(6);
    }
    return value instanceof Number number && Double.isFinite(number.doubleValue())
        ? new BigDecimal(number.toString())
        : null;
  }
}
