package dev.viewsmith.estimators.scan;

import com.dynatrace.hash4j.hashing.Hashing;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Hashes that depend on the value alone, so that sketches merge across batches, engines and
 * releases. A number hashes alike in every numeric type, and a date like its first moment. Stored
 * sketches depend on these functions: they must never change.
 */
public final class ValueHash {
  public static final long NULL = 0x6A09E667F3BCC908L;

  private static final long INTEGER = 0xBB67AE8584CAA73BL;
  private static final long FRACTION = 0x3C6EF372FE94F82BL;
  private static final long TIME = 0xA54FF53A5F1D36F1L;

  /** A decimal of up to this many digits is the only one that rounds to its double. */
  private static final int DOUBLE_DIGITS = 15;

  private ValueHash() {}

  public static long of(long value) {
    return mix(value + INTEGER);
  }

  public static long of(String text) {
    return Hashing.komihash5_0().hashCharsToLong(text);
  }

  public static long of(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 0x1p63) {
      return of((long) value);
    }
    return mix(Double.doubleToLongBits(value) + FRACTION);
  }

  /** Hashes a value as JDBC or Spark gives it. A type that is not listed is hashed as its text. */
  public static long ofObject(@Nullable Object value) {
    if (value == null) {
      return NULL;
    }
    if (value instanceof BigDecimal decimal) {
      return ofDecimal(decimal);
    }
    if (value instanceof BigInteger integer) {
      return ofDecimal(new BigDecimal(integer));
    }
    if (value instanceof Double || value instanceof Float) {
      return of(((Number) value).doubleValue());
    }
    if (value instanceof Number number) {
      return of(number.longValue());
    }
    if (value instanceof LocalDate date) {
      return ofObject(date.atStartOfDay());
    }
    if (value instanceof LocalDateTime time) {
      return ofObject(time.toInstant(ZoneOffset.UTC));
    }
    if (value instanceof OffsetDateTime time) {
      return ofObject(time.toInstant());
    }
    if (value instanceof Instant time) {
      return mix(mix(time.getEpochSecond() + TIME) + time.getNano());
    }
    return value instanceof byte[] bytes
        ? Hashing.komihash5_0().hashBytesToLong(bytes)
        : of(value.toString());
  }

  private static long ofDecimal(BigDecimal decimal) {
    BigDecimal plain = decimal.stripTrailingZeros();
    if (plain.scale() <= 0 && plain.toBigInteger().bitLength() < 64) {
      return of(plain.longValue());
    }
    return plain.precision() <= DOUBLE_DIGITS
        ? of(Double.parseDouble(plain.toString()))
        : mix(of(plain.toPlainString()) + FRACTION);
  }

  /**
   * A bijection in which every bit of the input affects every bit of the output (Stafford's mix
   * 13).
   */
  public static long mix(long value) {
    long x = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    x = (x ^ (x >>> 27)) * 0x94D049BB133111EBL;
    return x ^ (x >>> 31);
  }
}
