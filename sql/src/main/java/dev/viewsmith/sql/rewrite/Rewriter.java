package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Bound;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites each SELECT of a statement onto the cheapest view that can answer it. When in doubt, it
 * declines.
 */
public final class Rewriter {
  /**
   * What became of a statement.
   *
   * @param sql its rewrite, or null if it reads no view
   * @param views those that it reads, in the order of the text
   * @param declines why each of its other reads of the facts was left alone
   */
  public record Rewritten(
      @Nullable String sql, List<ViewSet.Built> views, List<Decline> declines) {}

  private record Choice(ViewSet.Built view, Match match, double price) {}

  /** One star's views from the smallest, and what a view of it could be given. */
  private record Shelf(ViewSet views, Map<ViewSet.Built, Offer> offers, Offer anything) {
    static Shelf of(ViewSet views) {
      Map<ViewSet.Built, Offer> offers = new LinkedHashMap<>();
      views.views().stream()
          .sorted(
              Comparator.comparingLong(ViewSet.Built::rows).thenComparing(ViewSet.Built::levels))
          .forEach(view -> offers.put(view, Offer.of(views, view)));
      return new Shelf(
          views,
          offers,
          Offer.ofAll(
              views.star(),
              views.lossy(),
              views.views().stream()
                  .flatMap(view -> view.stored().stream())
                  .map(ViewSet.Stored::aggregate)
                  .collect(Collectors.toSet()),
              part -> true));
    }
  }

  private final List<Star> stars;
  private final List<Shelf> shelves;
  private final Catalogs engine;
  private final Pricing pricing;

  public Rewriter(ViewSet views, Catalogs engine) {
    this(List.of(views), Pricing.ROWS, engine);
  }

  /**
   * Takes the views of each star, and an engine to ask for the names of columns, where only it can
   * tell. That needs no tables.
   */
  public Rewriter(List<ViewSet> views, Pricing pricing, Catalogs engine) {
    this.pricing = pricing;
    this.engine = engine;
    stars = views.stream().map(ViewSet::star).toList();
    shelves = views.stream().map(Shelf::of).toList();
  }

  public Rewritten rewrite(String sql) {
    try {
      return rewrite(Reading.of(stars, sql));
    } catch (StackOverflowError e) {
      return rewrite(
          Reading.declined(new Decline(Cause.TOO_LARGE, "it is nested too deeply", null)));
    }
  }

  private Rewritten rewrite(Reading reading) {
    Bound bound = reading.bound();
    if (bound == null) {
      return new Rewritten(
          null, List.of(), List.of(requireNonNull(reading.reads().get(0).decline())));
    }
    Splice splice = new Splice(stars.get(0).dialect(), bound, engine);
    List<Decline> declines = new ArrayList<>();
    Map<Span, ViewSet.Built> read = new HashMap<>();
    for (Reading.Read each : reading.reads()) {
      StarBlock block = each.block();
      if (block == null) {
        declines.add(requireNonNull(each.decline()));
        continue;
      }
      try {
        Choice choice = choose(bound, each, block);
        splice.replace(block.block(), choice.match().select());
        read.put(block.block().span(), choice.view());
      } catch (Declined e) {
        declines.add(block.place(e.decline()));
      }
    }
    try {
      Splice.Text text = splice.text();
      List<ViewSet.Built> used = text.replaced().stream().map(read::get).distinct().toList();
      if (used.isEmpty() && declines.isEmpty()) {
        declines.add(
            new Decline(Cause.SINGLE_ROWS, "it does not use the groups that it asks for", null));
      }
      return new Rewritten(used.isEmpty() ? null : text.sql(), used, declines);
    } catch (Declined e) {
      return new Rewritten(null, List.of(), List.of(e.decline()));
    }
  }

  private Choice choose(Bound bound, Reading.Read read, StarBlock block) {
    Shelf shelf = shelves.get(read.star());
    block
        .doubt()
        .ifPresent(
            doubt -> {
              throw new Declined(doubt);
            });
    List<Choice> choices = new ArrayList<>();
    Map<View, Decline> refusals = new LinkedHashMap<>();
    for (Map.Entry<ViewSet.Built, Offer> offer : shelf.offers().entrySet()) {
      try {
        if (shelf.views().schema() == null
            && bound.withNames().stream().anyMatch(offer.getKey().name()::equalsIgnoreCase)) {
          throw new Declined(
              Cause.CLAUSE,
              "one of its WITH queries has the name of the view " + offer.getKey().name());
        }
        Match match = Matching.of(offer.getValue(), block);
        choices.add(new Choice(offer.getKey(), match, pricing.onView(read, offer.getKey(), match)));
        if (pricing.goesBySize() && match.ends() == null) {
          break;
        }
      } catch (Declined e) {
        refusals.put(offer.getKey().levels(), e.decline());
      }
    }
    Choice best =
        choices.stream()
            .min(Comparator.comparingDouble(Choice::price))
            .orElseThrow(() -> new Declined(why(shelf, Need.of(shelf.anything(), read), refusals)));
    if (pricing.prefersFacts(read, best.price())) {
      throw new Declined(
          Cause.NO_GAIN,
          "it reads so few of the facts that they are quicker than " + best.view().name());
    }
    return best;
  }

  /**
   * Returns what the cube lacks, or else why the smallest view that has the levels would not do, or
   * else that none has.
   */
  private static Decline why(Shelf shelf, Need need, Map<View, Decline> refusals) {
    View needed = need.view();
    if (needed == null || need.decline() != null) {
      return requireNonNull(need.decline());
    }
    return refusals.entrySet().stream()
        .filter(refusal -> need.options().stream().anyMatch(refusal.getKey()::answers))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(
            new Decline(
                Cause.NO_VIEW,
                "no view of the plan has ("
                    + shelf.views().star().cube().levels().label(needed)
                    + ")",
                null));
  }
}
