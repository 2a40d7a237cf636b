package dev.viewsmith.sql.function;

import dev.viewsmith.sql.type.SqlType;
import java.util.List;

/** The functions of one engine, as that engine describes them. */
public interface Functions {
  /** The kinds of function. */
  enum Kind {
    SCALAR,
    AGGREGATE,
    WINDOW,
    /** It returns rows, or nothing is known of it. */
    OTHER
  }

  /**
   * What is sure of a call, whichever of the overloads that could take its arguments is picked.
   *
   * @param builtIn whether none of those overloads is a user's or an extension's
   */
  record Resolved(Kind kind, Volatility volatility, SqlType result, boolean builtIn) {}

  /** Describes a call. An unknown function is {@code OTHER} and {@code VOLATILE}. */
  Resolved resolve(String name, List<SqlType> args);
}
