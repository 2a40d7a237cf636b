package dev.viewsmith.advisor.workload;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.rewrite.Reading;
import java.util.List;

/**
 * A shape of statement in a log, with its names bound to the tables of some stars.
 *
 * @param reads each place where it reads a fact table; none if it reads no table at all
 */
public record BoundStatement(LoggedQueries.Entry entry, List<Reading.Read> reads) {
  /** Parses and binds each statement once, however many stars there are. */
  public static List<BoundStatement> all(
      List<Star> stars, List<LoggedQueries.Entry> entries, Progress progress) {
    Task task =
        Task.start(progress, "Parsing " + Words.count(entries.size(), "statement"), entries.size());
    return Parallel.map(
        entries.size(),
        i -> {
          task.advance(1);
          return of(stars, entries.get(i));
        });
  }

  private static BoundStatement of(List<Star> stars, LoggedQueries.Entry entry) {
    if (entry.reason() != null) {
      return new BoundStatement(
          entry, Reading.declined(new Decline(Cause.SYNTAX, entry.reason(), null)).reads());
    }
    Reading reading = Reading.of(stars, entry.sql());
    return new BoundStatement(
        entry,
        reading.reads().get(0).block() != null
                || Parser.readsTable(entry.sql(), stars.get(0).dialect())
            ? reading.reads()
            : List.of());
  }

  /** Returns the statement with only its reads of the star at a position. */
  public BoundStatement on(int star) {
    return new BoundStatement(entry, reads.stream().filter(read -> read.star() == star).toList());
  }
}
