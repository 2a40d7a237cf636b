package dev.viewsmith.sources.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Finds which of some things an engine refuses. */
public final class Refusals {
  private Refusals() {}

  /**
   * Returns the engine's message for each. It asks about all at once, and about each half only
   * where that fails.
   */
  public static <T> Map<T, String> among(List<T> items, Consumer<List<T>> ask) {
    try {
      if (!items.isEmpty()) {
        ask.accept(items);
      }
      return Map.of();
    } catch (Database.Refusal e) {
      if (items.size() == 1) {
        return Map.of(items.get(0), e.brief());
      }
      Map<T, String> refusals = new LinkedHashMap<>(among(items.subList(0, items.size() / 2), ask));
      refusals.putAll(among(items.subList(items.size() / 2, items.size()), ask));
      return refusals;
    }
  }
}
