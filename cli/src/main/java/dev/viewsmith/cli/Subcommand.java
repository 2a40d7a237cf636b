package dev.viewsmith.cli;

import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.ParentCommand;

/** What every command shares. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class Subcommand implements Callable<Integer> {

  static final String JSON = "Prints one JSON document in place of the table.";

  static final String PLAN = "A plan that advise --out saved.";
  static final String QUERIES = "A file of SQL statements, or a query log.";

  @ParentCommand private Viewsmith parent;

  Console console() {
    return parent.console;
  }

  /** Splits an option's LEVELS at its commas. */
  static List<String> levels(String text) {
    return List.of(text.split(",", -1));
  }
}
