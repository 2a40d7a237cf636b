package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The functions that an engine ships with, and those that one database adds. */
final class FunctionList implements Functions {
  private final Map<String, List<String>> shipped;
  private final Map<String, List<String>> added;
  private final TypeNames names;
  private final Overloads overloads;
  private final Map<String, List<Signature>> read = new ConcurrentHashMap<>();

  /** Lines are read only when their function is called, which keeps the start quick. */
  FunctionList(
      Map<String, List<String>> shipped, List<String> added, TypeNames names, Overloads overloads) {
    this.shipped = shipped;
    this.added = byName(added);
    this.names = names;
    this.overloads = overloads;
  }

  static Map<String, List<String>> byName(List<String> lines) {
    return lines.stream().collect(Collectors.groupingBy(Signature::name));
  }

  private List<Signature> named(String name) {
    return read.computeIfAbsent(
        name,
        unused ->
            Stream.of(shipped, added)
                .flatMap(lines -> lines.getOrDefault(name, List.of()).stream())
                .map(line -> Signature.read(line, names))
                .toList());
  }

  /** Returns the overloads that the engine might pick. */
  List<Signature> candidates(String name, List<SqlType> args) {
    return overloads.pick(
        named(name).stream().filter(signature -> signature.takes(args.size())).toList(), args);
  }

  @Override
  public Resolved resolve(String name, List<SqlType> args) {
    List<Signature> candidates = candidates(name, args);
    if (candidates.isEmpty()) {
      return new Resolved(
          shared(named(name), Signature::kind, Kind.OTHER),
          Volatility.VOLATILE,
          SqlTypes.UNKNOWN,
          false);
    }
    return new Resolved(
        shared(candidates, Signature::kind, Kind.OTHER),
        candidates.stream()
            .map(Signature::volatility)
            .reduce(Volatility.IMMUTABLE, Volatility::max),
        shared(candidates, Signature::result, SqlTypes.UNKNOWN),
        candidates.stream().allMatch(Signature::builtIn));
  }

  private static <T> T shared(
      List<Signature> signatures, Function<Signature, T> property, T otherwise) {
    List<T> values = signatures.stream().map(property).distinct().toList();
    return values.size() == 1 ? values.get(0) : otherwise;
  }
}
