package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Identifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The windows that the WINDOW clause of one SELECT names, and which of them were used. */
final class NamedWindows {
  private final Map<Identifier, WindowParser.Definition> definitions = new LinkedHashMap<>();
  private final Set<Identifier> used = new HashSet<>();
  private final List<WindowParser.Definition> unusable = new ArrayList<>();

  /** Adds a window. One that is not {@code usable} is never put in place of its name. */
  void define(Identifier name, WindowParser.Definition definition, boolean usable) {
    if (!usable || definitions.putIfAbsent(key(name), definition) != null) {
      unusable.add(definition);
    }
  }

  Optional<WindowParser.Definition> use(Identifier name) {
    used.add(key(name));
    return Optional.ofNullable(definitions.get(key(name)));
  }

  /** Returns the windows whose expressions appear nowhere else in the tree. */
  List<WindowParser.Definition> leftOver() {
    return Stream.concat(
            unusable.stream(),
            definitions.entrySet().stream()
                .filter(entry -> !used.contains(entry.getKey()))
                .map(Map.Entry::getValue))
        .toList();
  }

  /** Names with equal keys are the same in every engine. */
  private static Identifier key(Identifier name) {
    return Identifier.exact(name.quoted() ? name.text() : Keywords.lower(name.text()));
  }
}
