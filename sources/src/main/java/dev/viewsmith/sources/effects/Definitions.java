package dev.viewsmith.sources.effects;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an engine's catalog says that names stand for. */
public interface Definitions {
  /**
   * Something that a mention may stand for.
   *
   * @param title such as "the function random"
   * @param fault why it must not be run, such as "is volatile", or null
   * @param body SQL that mentions all that using it may run in turn
   */
  record Definition(Mention mention, String title, @Nullable String fault, String body) {}

  /** Returns all that the mentions may stand for, in any schema and with any arguments. */
  List<Definition> find(Set<Mention> mentions);

  /** Returns what any query may use without writing it. */
  default Set<Mention> implied() {
    return Set.of();
  }

  /** Returns whether a backslash escapes a quote in every string. */
  default boolean backslashEscapes() {
    return false;
  }
}
