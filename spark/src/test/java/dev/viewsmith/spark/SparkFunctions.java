package dev.viewsmith.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry$;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.ExpectsInputTypes;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Nondeterministic;
import org.apache.spark.sql.catalyst.expressions.RuntimeReplaceable;
import org.apache.spark.sql.catalyst.expressions.TimeZoneAwareExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Lists Spark's functions in the form that its dialect ships. The registry has no signatures, so
 * each function is built on arguments of many types, and has a result if they all give the same.
 */
final class SparkFunctions {
  private static final int MOST_ARGUMENTS = 7;
  private static final List<DataType> TYPES =
      List.of(
          DataTypes.IntegerType,
          DataTypes.LongType,
          DataTypes.DoubleType,
          DataTypes.createDecimalType(10, 2),
          DataTypes.StringType,
          DataTypes.BinaryType,
          DataTypes.BooleanType,
          DataTypes.DateType,
          DataTypes.TimestampType,
          DataTypes.TimestampNTZType,
          DataTypes.createDayTimeIntervalType(),
          DataTypes.createArrayType(DataTypes.IntegerType));
  private static final Set<String> PLAIN =
      Set.of(
          "tinyint",
          "smallint",
          "int",
          "bigint",
          "float",
          "double",
          "string",
          "boolean",
          "date",
          "timestamp",
          "timestamp_ntz",
          "binary");

  /**
   * Spark does not mark the functions of this group that have effects, so only these are trusted.
   */
  private static final Pattern SESSION =
      Pattern.compile("current_.*|(session_)?user|version|typeof");

  /** The grammar gives these forms whose first argument is a keyword, and not a value. */
  private static final Set<String> KEYWORD_FORMS =
      Set.of("timestampadd", "timestampdiff", "extract");

  /** These put one row into several groups. */
  private static final Set<String> GROUPING = Set.of("window", "session_window", "window_time");

  private final FunctionRegistry registry = FunctionRegistry$.MODULE$.builtin();

  List<String> lines(SparkSession session) {
    SparkSession.setActiveSession(session);
    return CollectionConverters.asJava(registry.listFunction()).stream()
        .filter(
            name ->
                name.funcName().matches("[a-z]\\w*") && !KEYWORD_FORMS.contains(name.funcName()))
        .map(this::line)
        .sorted()
        .toList();
  }

  private String line(FunctionIdentifier name) {
    ExpressionInfo info = registry.lookupFunction(name).get();
    List<Expression> built = new ArrayList<>();
    List<String> results = new ArrayList<>();
    List<Integer> counts =
        IntStream.rangeClosed(0, MOST_ARGUMENTS)
            .filter(count -> takes(name, count))
            .boxed()
            .toList();
    for (int count : counts) {
      for (DataType type : TYPES) {
        // Some functions take only constants.
        attempt(() -> build(name, count, new BoundReference(0, type, true)))
            .or(() -> attempt(() -> build(name, count, Literal.create(null, type))))
            .ifPresent(built::add);
      }
    }
    built.forEach(call -> attempt(() -> call.dataType().simpleString()).ifPresent(results::add));
    String kind =
        switch (info.getGroup()) {
          case "agg_funcs" -> name.funcName().startsWith("grouping") ? "s" : "a";
          case "window_funcs" -> "w";
          case "generator_funcs", "table_funcs" -> "o";
          default ->
              GROUPING.contains(name.funcName())
                      || built.stream().anyMatch(Generator.class::isInstance)
                  ? "o"
                  : built.stream().anyMatch(AggregateFunction.class::isInstance) ? "a" : "s";
        };
    String result = result(results, built.size());
    return String.join(
        "|",
        name.funcName(),
        kind + volatility(name.funcName(), info, built, result),
        result,
        parameters(counts));
  }

  private Expression build(FunctionIdentifier name, int count, Expression arg)
      throws AnalysisException {
    return registry.lookupFunction(
        name, CollectionConverters.asScala(Collections.nCopies(count, arg)).toSeq());
  }

  private boolean takes(FunctionIdentifier name, int count) {
    try {
      return build(name, count, Literal.create(null, DataTypes.StringType)) != null;
    } catch (Exception | AssertionError e) {
      return !(e instanceof AnalysisException refusal
          && String.valueOf(refusal.getCondition())
              .matches("WRONG_NUM_ARGS.*|REQUIRED_PARAMETER_NOT_FOUND"));
    }
  }

  private static String parameters(List<Integer> counts) {
    if (counts.isEmpty() || counts.contains(MOST_ARGUMENTS)) {
      return "any...?";
    }
    return IntStream.range(0, Collections.max(counts))
        .mapToObj(i -> i < counts.get(0) ? "any" : "any?")
        .collect(Collectors.joining(","));
  }

  private static String result(List<String> results, int built) {
    if (results.isEmpty() || results.size() < built || Set.copyOf(results).size() > 1) {
      return "any";
    }
    return PLAIN.contains(results.get(0)) || results.get(0).startsWith("interval")
        ? results.get(0)
        : "any";
  }

  private static String volatility(
      String name, ExpressionInfo info, List<Expression> built, String result) {
    List<Expression> parts = built.stream().flatMap(SparkFunctions::parts).toList();
    if (parts.stream()
        .anyMatch(
            part ->
                part instanceof Nondeterministic || !attempt(part::deterministic).orElse(true))) {
      return "v";
    }
    if (info.getGroup().equals("misc_funcs")) {
      return SESSION.matcher(name).matches() ? "s" : "v";
    }
    boolean times = info.getGroup().equals("datetime_funcs");
    boolean clock =
        times
            && (result.equals("any")
                || built.stream()
                    .anyMatch(call -> call.children().isEmpty() && !name.contains("interval")));
    boolean zoned =
        parts.stream()
            .anyMatch(
                part ->
                    part instanceof Cast cast
                        ? times || cast.dataType().equals(DataTypes.TimestampType)
                        : part instanceof TimeZoneAwareExpression || wantsInstant(part));
    return clock || zoned || name.equals("convert_timezone") ? "s" : "i";
  }

  private static boolean wantsInstant(Expression part) {
    return part instanceof ExpectsInputTypes typed
        && attempt(
                () ->
                    CollectionConverters.asJava(typed.inputTypes()).stream()
                        .anyMatch(
                            type ->
                                type.acceptsType(DataTypes.TimestampType)
                                    && !type.acceptsType(DataTypes.DateType)))
            .orElse(false);
  }

  private static Stream<Expression> parts(Expression call) {
    Stream<Expression> replacement =
        call instanceof RuntimeReplaceable replaceable
            ? attempt(replaceable::replacement).stream()
            : Stream.empty();
    return Stream.concat(
        Stream.of(call),
        Stream.concat(replacement, CollectionConverters.asJava(call.children()).stream())
            .flatMap(SparkFunctions::parts));
  }

  /** Most of the calls that are tried make no sense, and Spark refuses them in many ways. */
  private static <T> Optional<T> attempt(Callable<T> step) {
    try {
      return Optional.ofNullable(step.call());
    } catch (Exception | AssertionError e) {
      return Optional.empty();
    }
  }
}
