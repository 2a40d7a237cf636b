package dev.viewsmith.sources.effects;

import dev.viewsmith.sources.effects.Definitions.Definition;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Effects;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;

/**
 * Finds effects by following each name in a query through the catalog, and each name in what it
 * finds. Names are not resolved, so a query is refused if anything of that name is at fault.
 */
public final class CatalogEffects implements Effects {
  private static final String AMBIGUOUS = "has quotes or names that could be read in two ways";

  private final Definitions definitions;
  private final Map<Mention, List<Definition>> known = new HashMap<>();

  /** A definition that is still to be read, and the one in the query that led to it. */
  private record Step(Definition definition, Definition origin) {
    String reason(String fault) {
      return "it uses "
          + definition.title()
          + (origin.title().equals(definition.title()) ? "" : " through " + origin.title())
          + ", which "
          + fault;
    }
  }

  public CatalogEffects(Definitions definitions) {
    this.definitions = definitions;
  }

  @Override
  public Optional<String> reasonNotToRun(String sql) {
    StatementText query = StatementText.of(sql);
    try {
      return query
          .fault()
          .or(() -> isAmbiguous(query) ? Optional.of("it " + AMBIGUOUS) : follow(query));
    } catch (Database.Refusal e) {
      return Optional.of("the catalog does not say what it uses: " + e.brief());
    }
  }

  private boolean isAmbiguous(StatementText text) {
    return text.isAmbiguous(definitions.backslashEscapes());
  }

  private Optional<String> follow(StatementText query) {
    Set<Mention> written = new LinkedHashSet<>(query.mentions());
    written.addAll(definitions.implied());
    Set<Mention> seen = new HashSet<>();
    Queue<Step> waiting = new ArrayDeque<>();
    unseen(written, seen).forEach(found -> waiting.add(new Step(found, found)));
    while (!waiting.isEmpty()) {
      Step step = waiting.remove();
      String fault = step.definition().fault();
      if (fault != null) {
        return Optional.of(step.reason(fault));
      }
      StatementText body = StatementText.of(step.definition().body());
      if (body.isDynamic()) {
        return Optional.of(step.reason("runs SQL from a string"));
      }
      if (isAmbiguous(body)) {
        return Optional.of(step.reason(AMBIGUOUS));
      }
      unseen(body.mentions(), seen).forEach(found -> waiting.add(new Step(found, step.origin())));
    }
    return Optional.empty();
  }

  /** Returns the definitions of the mentions that are not yet seen, and marks those as seen. */
  private List<Definition> unseen(Set<Mention> mentions, Set<Mention> seen) {
    Set<Mention> unknown = new LinkedHashSet<>(mentions);
    unknown.removeIf(known::containsKey);
    if (!unknown.isEmpty()) {
      List<Definition> found = definitions.find(unknown);
      found.forEach(
          each -> known.computeIfAbsent(each.mention(), key -> new ArrayList<>()).add(each));
      unknown.forEach(mention -> known.putIfAbsent(mention, List.of()));
    }
    List<Definition> result = new ArrayList<>();
    for (Mention mention : mentions) {
      if (seen.add(mention)) {
        result.addAll(known.getOrDefault(mention, List.of()));
      }
    }
    return result;
  }
}
