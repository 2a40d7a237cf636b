package dev.viewsmith.sql.dialect;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value that is made when it is first wanted, so that an engine which is not used costs nothing.
 */
final class Lazy<T> {
  private final Supplier<T> make;
  private @Nullable T value;

  Lazy(Supplier<T> make) {
    this.make = make;
  }

  synchronized T get() {
    if (value == null) {
      value = make.get();
    }
    return value;
  }
}
