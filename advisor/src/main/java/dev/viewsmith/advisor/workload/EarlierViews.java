package dev.viewsmith.advisor.workload;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The views of an earlier plan, which are taken to be built, and what they are in today's cubes.
 *
 * @param cubes each with its star as that plan has it
 */
public record EarlierViews(List<ViewSet> cubes) {
  public static final EarlierViews NONE = new EarlierViews(List.of());

  /**
   * The earlier views of one cube.
   *
   * @param views those that today's cube could have built just so, by its numbers and expressions
   * @param warnings why each of the others cannot stay
   */
  public record Bound(List<ViewSet.Built> views, List<String> warnings) {}

  /** Refuses a cube of another source, in which a view of the same name would be another table. */
  public void checkSource(Cube cube) {
    for (ViewSet built : cubes) {
      String theirs = Source.place(built.star().cube());
      if (!theirs.equals(Source.place(cube))) {
        throw new InputException(
            "The plan that --from names is for "
                + theirs
                + ", and this one is for "
                + Source.place(cube)
                + ". Give a plan of the same data, or leave --from out.");
      }
    }
  }

  private Optional<ViewSet> of(Star star) {
    return cubes.stream().filter(built -> hasFactsOf(built, star)).findFirst();
  }

  private static boolean hasFactsOf(ViewSet built, Star star) {
    return Translation.isSame(built.star(), built.star().fact(), star, star.fact());
  }

  /** Returns a drawn cube with the joins that its views need besides. */
  public Cube withJoins(Star star) {
    return of(star).map(built -> CarriedJoins.into(star, built)).orElse(star.cube());
  }

  /**
   * Returns a cube with the levels that its views need.
   *
   * @param drawn whether it was drawn from a log. A cube file says for itself which levels there
   *     are.
   */
  public Cube withLevels(Star star, boolean drawn) {
    return of(star)
        .map(built -> new CarriedLevels(star, built))
        .map(carried -> star.cube().withLevels(drawn ? carried.all() : carried.flags()))
        .orElse(star.cube());
  }

  /** Returns a warning for each earlier cube with views whose facts are none of these stars'. */
  public List<String> strays(List<Star> stars) {
    return cubes.stream()
        .filter(
            built ->
                !built.views().isEmpty()
                    && stars.stream().noneMatch(star -> hasFactsOf(built, star)))
        .map(
            built ->
                "No cube of this plan has the facts in "
                    + built.star().fact().location()
                    + ", so the earlier plan's "
                    + Words.count(built.views().size(), "view")
                    + " of them will be dropped.")
        .toList();
  }

  public Bound bind(Star star, Probe probe) {
    List<ViewSet.Built> views = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    of(star)
        .ifPresent(
            built -> {
              ViewBinder binder = new ViewBinder(built, star, probe);
              for (ViewSet.Built view : built.views()) {
                binder
                    .obstacle(view)
                    .ifPresentOrElse(
                        reason ->
                            warnings.add(
                                "The view "
                                    + view.name()
                                    + " cannot be kept, since "
                                    + reason
                                    + "."),
                        () -> views.add(binder.bind(view)));
              }
            });
    return new Bound(views, warnings);
  }
}
