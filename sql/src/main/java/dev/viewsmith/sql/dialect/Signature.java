package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One overload of a function. Its line, such as {@code round|si|numeric|numeric,integer?}, holds
 * its name, its flags, its result and its parameters. The flags are the first letters of its kind
 * and of its volatility, and then {@code u} if a user or an extension made it. A parameter ends in
 * {@code ?} if it can be left out, and in {@code ...} if it can be repeated.
 *
 * @param parameters UNKNOWN stands for any type
 * @param required how many of them a call must give
 */
record Signature(
    Functions.Kind kind,
    Volatility volatility,
    boolean builtIn,
    SqlType result,
    List<SqlType> parameters,
    int required,
    boolean repeats) {
  private static final String KINDS = "sawo";
  private static final String VOLATILITIES = "isv";
  private static final List<Functions.Kind> KIND_ORDER =
      List.of(
          Functions.Kind.SCALAR,
          Functions.Kind.AGGREGATE,
          Functions.Kind.WINDOW,
          Functions.Kind.OTHER);
  private static final List<Volatility> VOLATILITY_ORDER =
      List.of(Volatility.IMMUTABLE, Volatility.STABLE, Volatility.VOLATILE);
  private static final Pattern LINE =
      Pattern.compile("[^|]*\\|([sawo])([isv])(u?)\\|([^|]*)\\|(.*)");

  /** What an engine's enums and ranges have in common: they are no type that viewsmith knows. */
  static final SqlType ANY_NAMED =
      new SqlType.Named(List.of("any"), List.of(), Equality.SAME_VALUE);

  static String name(String line) {
    return line.substring(0, Math.max(0, line.indexOf('|')));
  }

  static String line(
      String name,
      Functions.Kind kind,
      Volatility volatility,
      boolean builtIn,
      String result,
      String parameters) {
    String flags =
        ""
            + KINDS.charAt(KIND_ORDER.indexOf(kind))
            + VOLATILITIES.charAt(VOLATILITY_ORDER.indexOf(volatility))
            + (builtIn ? "" : "u");
    return String.join("|", name, flags, result, parameters);
  }

  /**
   * Reads a line. Plans hold some, so a damaged one stands for a function of which nothing is
   * known.
   */
  static Signature read(String line, TypeNames names) {
    Matcher fields = LINE.matcher(line);
    if (!fields.matches()) {
      return new Signature(
          Functions.Kind.OTHER,
          Volatility.VOLATILE,
          false,
          SqlTypes.UNKNOWN,
          List.of(SqlTypes.UNKNOWN),
          0,
          true);
    }
    List<String> parameters =
        fields.group(5).isEmpty() ? List.of() : List.of(fields.group(5).split(",", -1));
    SqlType result =
        fields.group(4).startsWith("any") ? SqlTypes.UNKNOWN : names.read(fields.group(4));
    return new Signature(
        KIND_ORDER.get(KINDS.indexOf(fields.group(1))),
        VOLATILITY_ORDER.get(VOLATILITIES.indexOf(fields.group(2))),
        fields.group(3).isEmpty(),
        result,
        parameters.stream()
            .map(parameter -> parameter(parameter.replace("...", "").replace("?", ""), names))
            .toList(),
        (int) parameters.stream().filter(parameter -> !parameter.endsWith("?")).count(),
        fields.group(5).contains("..."));
  }

  private static SqlType parameter(String name, TypeNames names) {
    return switch (name) {
      case "any",
          "\"any\"",
          "anyelement",
          "anynonarray",
          "anycompatible",
          "anycompatiblenonarray" ->
          SqlTypes.UNKNOWN;
      case "any[]", "anyarray", "anycompatiblearray" -> new SqlType.Array(SqlTypes.UNKNOWN);
      case "anyenum",
          "anyrange",
          "anymultirange",
          "anycompatiblerange",
          "anycompatiblemultirange",
          "record" ->
          ANY_NAMED;
      default -> names.read(name);
    };
  }

  boolean takes(int arguments) {
    return arguments >= required && (repeats || arguments <= parameters.size());
  }

  SqlType parameter(int index) {
    return parameters.get(Math.min(index, parameters.size() - 1));
  }
}
