package dev.viewsmith.sql.dialect;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists DuckDB's functions. Its catalog says nothing of a macro, so that is judged by what it
 * calls.
 */
final class DuckDbFunctions {
  private static final String QUERY =
      """
      SELECT lower(function_name), function_type, stability,
        internal AND coalesce(extension_name, 'icu') IN ('core_functions', 'icu', 'json', 'parquet'),
        return_type, array_to_string(list_transform(parameter_types, lambda type: coalesce(type, 'ANY')), '|'),
        varargs, macro_definition
      FROM duckdb_functions()
      WHERE function_type IN ('scalar', 'aggregate', 'window', 'macro')
        AND regexp_full_match(function_name, '[^|]*[A-Za-z][^|]*')
        AND CASE WHEN internal THEN NOT regexp_matches(function_name, '^(__|collate_|pg_|has_)|[ !]')
          ELSE in_search_path(database_name, schema_name) END\
      """;

  /** These are part of the grammar, so the catalog does not have them. */
  private static final List<String> KEYWORDS =
      List.of(
          "coalesce|si|any|any...",
          "ifnull|si|any|any,any",
          "grouping|si|bigint|any...",
          "grouping_id|si|bigint|any...");

  /** DuckDB calls these consistent, but they read the clock or the engine. */
  private static final Set<String> STABLE =
      Set.of("current_localtime", "current_localtimestamp", "version");

  /** These tell how their argument is written, or call a function that their argument names. */
  private static final Set<String> VOLATILE = Set.of("alias", "invoke");

  private static final Set<String> GENERIC =
      Set.of("any", "t", "k", "v", "\"null\"", "lambda", "invalid", "list", "array", "type");
  private static final Pattern TEXT = Pattern.compile("'(?:[^']|'')*+'");
  private static final Pattern CALL =
      Pattern.compile("(?:\"((?:[^\"]|\"\")++)\"|([\\p{L}\\w]++))\\(");
  private static final Set<String> SYNTAX =
      Set.of("cast", "try_cast", "coalesce", "decimal", "any", "all", "try");
  private static final Pattern OPAQUE = Pattern.compile("\\b(select|over)\\b");
  private static final Pattern SESSION =
      Pattern.compile("\\b(current_\\w+|localtime(stamp)?|time zone|time(stamp)?tz\\w*)\\b|%z");

  /** One overload, or with a definition one macro. */
  private record Entry(
      String name,
      Functions.Kind kind,
      Volatility volatility,
      boolean builtIn,
      String result,
      String parameters,
      @Nullable String definition) {}

  /** What a call of a name is, at worst. */
  private record Verdict(Functions.Kind kind, Volatility volatility) {
    static final Verdict UNKNOWN = new Verdict(Functions.Kind.OTHER, Volatility.VOLATILE);

    Verdict and(Verdict other) {
      return new Verdict(
          kind.compareTo(other.kind) >= 0 ? kind : other.kind, volatility.max(other.volatility));
    }
  }

  private final TypeNames names;
  private final Map<String, List<Entry>> entries;
  private final Map<String, Verdict> verdicts = new HashMap<>();

  DuckDbFunctions(Catalogs engine, TypeNames names) {
    this.names = names;
    this.entries =
        engine.rows(QUERY).stream()
            .map(this::entry)
            .collect(Collectors.groupingBy(Entry::name, TreeMap::new, Collectors.toList()));
  }

  List<String> lines() {
    Stream<String> listed =
        entries.values().stream()
            .flatMap(List::stream)
            .map(
                entry -> {
                  Verdict verdict = judge(entry);
                  return Signature.line(
                      entry.name(),
                      verdict.kind(),
                      verdict.volatility(),
                      entry.builtIn(),
                      entry.result(),
                      entry.parameters());
                });
    return Stream.concat(KEYWORDS.stream(), listed).distinct().sorted().toList();
  }

  private Entry entry(List<@Nullable String> row) {
    String name = Catalog.text(row, 0);
    Functions.Kind kind =
        switch (Catalog.text(row, 1)) {
          case "aggregate" -> Functions.Kind.AGGREGATE;
          case "window" -> Functions.Kind.WINDOW;
          default -> Functions.Kind.SCALAR;
        };
    String definition = row.get(7);
    List<String> parameters =
        Arrays.stream(requireNonNullElse(row.get(5), "").split("\\|", -1))
            .filter(type -> !type.isEmpty())
            .map(this::type)
            .collect(Collectors.toCollection(ArrayList::new));
    // The catalog does not say which parameters of a window function or a user's macro have
    // defaults.
    if (kind == Functions.Kind.WINDOW || (definition != null && !Catalog.flag(row, 3))) {
      parameters.replaceAll(type -> "any?");
    }
    Optional.ofNullable(row.get(6)).ifPresent(repeated -> parameters.add(type(repeated) + "...?"));
    String result = type(requireNonNullElse(row.get(4), "any"));
    boolean clock = STABLE.contains(name) || (name.equals("age") && parameters.size() == 1);
    boolean zoned =
        kind == Functions.Kind.SCALAR
            && (result.contains("tz") || parameters.stream().anyMatch(type -> type.contains("tz")));
    Volatility volatility =
        switch (VOLATILE.contains(name)
            ? "VOLATILE"
            : requireNonNullElse(row.get(2), "CONSISTENT")) {
          case "CONSISTENT" -> clock || zoned ? Volatility.STABLE : Volatility.IMMUTABLE;
          case "CONSISTENT_WITHIN_QUERY" -> Volatility.STABLE;
          default -> Volatility.VOLATILE;
        };
    return new Entry(
        name,
        kind,
        volatility,
        Catalog.flag(row, 3),
        result,
        String.join(",", parameters),
        definition);
  }

  /** Returns a type's name without its members, which overloads are not told apart by here. */
  private String type(String printed) {
    String name = BaseDialect.lowerAscii(printed);
    if (name.endsWith("]")) {
      String element = type(name.substring(0, name.lastIndexOf('[')));
      return !name.endsWith("[]") ? "any" : element.startsWith("any") ? "any[]" : element + "[]";
    }
    String plain = name.replaceFirst("\\(.*", "").replace(" with time zone", "tz");
    return GENERIC.contains(plain) || !names.read(printed).isKnown() ? "any" : plain;
  }

  private Verdict judge(Entry entry) {
    String definition = entry.definition();
    if (definition == null) {
      return new Verdict(entry.kind(), entry.volatility());
    }
    String whole = BaseDialect.lowerAscii(definition);
    String code = TEXT.matcher(whole).replaceAll("''");
    if (OPAQUE.matcher(code).find()) {
      return Verdict.UNKNOWN;
    }
    Verdict verdict =
        new Verdict(
            Functions.Kind.SCALAR,
            SESSION.matcher(whole).find()
                    || entry.name().contains("user")
                    || entry.name().startsWith("current_")
                ? Volatility.STABLE
                : Volatility.IMMUTABLE);
    Matcher call = CALL.matcher(code);
    while (call.find()) {
      String called = call.group(1) != null ? call.group(1) : call.group(2);
      // A few built-in macros only pass a call on to the function of their own name.
      verdict =
          SYNTAX.contains(called)
              ? verdict
              : verdict.and(
                  called.equals(entry.name()) && entry.builtIn()
                      ? judge(called, other -> other.definition() == null)
                      : judgeOnce(called));
    }
    return verdict;
  }

  private Verdict judgeOnce(String name) {
    Verdict verdict = verdicts.get(name);
    if (verdict == null) {
      // A macro that calls itself finds this.
      verdicts.put(name, Verdict.UNKNOWN);
      verdict = judge(name, unused -> true);
      verdicts.put(name, verdict);
    }
    return verdict;
  }

  /**
   * An overload that takes an instant is left out: a macro gets one only from its caller or a
   * stable call.
   */
  private Verdict judge(String name, Predicate<Entry> wanted) {
    return entries.getOrDefault(name, List.of()).stream()
        .filter(wanted)
        .filter(entry -> !entry.parameters().contains("tz"))
        .map(this::judge)
        .reduce(Verdict::and)
        .orElse(Verdict.UNKNOWN);
  }
}
