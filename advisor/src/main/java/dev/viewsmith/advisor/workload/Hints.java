package dev.viewsmith.advisor.workload;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeWriter;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Expr;
import java.util.List;

/** Tells what to add to a cube so that it serves more of a workload. */
public final class Hints {
  private static final int MOST_HINTS = 5;

  /** A missing column is worth a hint when it has this share of the calls, and more than one. */
  private static final double HINT_SHARE = 0.005;

  private Hints() {}

  /** Returns the line to add to the cube for each column that many calls use and it lacks. */
  public static List<String> of(CubeWorkload workload) {
    Star star = workload.star();
    double least =
        Math.max(
            2,
            HINT_SHARE
                * workload.statements().stream().mapToDouble(CubeWorkload.Statement::weight).sum());
    return workload
        .heaviest(
            need ->
                need.decline() != null
                        && need.decline().cause() == Cause.MISSING_LEVEL
                        && need.decline().subject() instanceof Expr.Column column
                    ? List.of(column)
                    : List.<Expr.Column>of())
        .entrySet()
        .stream()
        .filter(column -> column.getValue() >= least)
        .limit(MOST_HINTS)
        .map(
            entry -> {
              Expr.Column column = entry.getKey();
              String reference =
                  CubeWriter.scalar(
                      (column.relation().equals(star.fact().name()) ? "" : column.relation() + ".")
                          + column.name());
              return Words.count(entry.getValue().longValue(), "call")
                  + " use the column "
                  + column.name()
                  + ", which the cube lacks. To serve them, add this line under dimensions: "
                  + CubeWriter.scalar(column.name())
                  + ": "
                  + (column.type().family().isTime()
                      ? "{time: " + reference + ", grains: [day, month, year]}"
                      : "[" + reference + "]");
            })
        .toList();
  }
}
