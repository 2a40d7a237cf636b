package dev.viewsmith.advisor.workload;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.rewrite.Need;
import dev.viewsmith.sql.rewrite.Reading;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** A shape of statement in a log, with what each of its reads of the facts needs of a view. */
public record MatchedStatement(LoggedQueries.Entry entry, List<Read> reads) {
  /** One read, and what it needs. */
  public record Read(Reading.Read bound, Need need) {
    /** Returns the position of the cube whose facts it reads, or -1. */
    public int cube() {
      return bound.star();
    }
  }

  /**
   * Gathers what each cube's workload says of each statement of the log that they were all made
   * from.
   */
  public static List<MatchedStatement> all(List<BoundStatement> log, List<CubeWorkload> cubes) {
    return IntStream.range(0, log.size())
        .mapToObj(
            i -> {
              List<Iterator<Need>> needs =
                  cubes.stream().map(cube -> cube.statements().get(i).needs().iterator()).toList();
              List<Read> reads = new ArrayList<>();
              for (Reading.Read read : log.get(i).reads()) {
                reads.add(
                    new Read(
                        read,
                        read.star() < 0
                            ? Need.none(requireNonNull(read.decline()))
                            : needs.get(read.star()).next()));
              }
              return new MatchedStatement(log.get(i).entry(), reads);
            })
        .toList();
  }
}
