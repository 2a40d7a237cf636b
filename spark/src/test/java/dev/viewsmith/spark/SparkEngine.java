package dev.viewsmith.spark;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** A new database of one local Spark that all tests share, with settings of its own. */
public final class SparkEngine implements Engine {
  private static final AtomicInteger DATABASES = new AtomicInteger();
  private static final DateTimeFormatter CLOCK =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .appendLiteral(' ')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .toFormatter(Locale.ROOT);
  private static final Map<String, String> PORTABLE =
      Map.of(
          "STRING",
          "VARCHAR",
          "INT",
          "INTEGER",
          "TIMESTAMP",
          "TIMESTAMPTZ",
          "TIMESTAMP_NTZ",
          "TIMESTAMP");

  /** Quoted text, a quoted name, a comment or a semicolon. */
  private static final Pattern PIECE =
      Pattern.compile(
          "'(?:[^'\\\\]++|\\\\.)*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"|`[^`]*+`|--[^\\n]*+|/\\*.*?\\*/|;",
          Pattern.DOTALL);

  private static final Pattern COMMENT = Pattern.compile("--[^\\n]*+|/\\*.*?\\*/", Pattern.DOTALL);

  private final SparkSession spark;
  private final String database = "test" + DATABASES.incrementAndGet();

  private SparkEngine(SparkSession spark) {
    this.spark = spark;
  }

  public static SparkEngine open() {
    try {
      Path folder = Files.createTempDirectory("viewsmith-spark");
      SparkSession spark =
          SparkSession.builder()
              .master("local[2]")
              .config("spark.ui.enabled", false)
              .config("spark.ui.showConsoleProgress", false)
              .config("spark.driver.host", "127.0.0.1")
              .config("spark.driver.bindAddress", "127.0.0.1")
              .config("spark.sql.warehouse.dir", folder.toString())
              .getOrCreate()
              .newSession();
      folder.toFile().deleteOnExit();
      spark.conf().set("spark.sql.session.timeZone", "UTC");
      spark.conf().set("spark.sql.ansi.enabled", true);
      spark.conf().set("spark.sql.shuffle.partitions", 1);
      spark.conf().set("spark.sql.datetime.java8API.enabled", true);
      // Tiny tables gain nothing from these, and each statement would pay for them.
      spark.conf().set("spark.sql.adaptive.enabled", false);
      spark.conf().set("spark.sql.codegen.wholeStage", false);
      spark.conf().set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
      spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
      SparkEngine engine = new SparkEngine(spark);
      engine.run(
          "CREATE DATABASE "
              + engine.database
              + " LOCATION "
              + Dialects.SPARK.text(folder.resolve(engine.database).toString())
              + "; USE "
              + engine.database);
      return engine;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  SparkSession session() {
    return spark;
  }

  @Override
  public Dialect dialect() {
    return Dialects.SPARK;
  }

  @Override
  public String source() {
    return null;
  }

  @Override
  public Table table(String location) {
    Result heading = run("SELECT * FROM " + location + " LIMIT 0");
    List<TableColumn> columns =
        IntStream.range(0, heading.columns().size())
            .mapToObj(
                i ->
                    new TableColumn(
                        heading.columns().get(i),
                        PORTABLE.getOrDefault(heading.types().get(i), heading.types().get(i)),
                        null))
            .toList();
    int dot = location.indexOf('.');
    return dialect()
        .describe(
            new Table(
                location,
                dot < 0 ? null : location.substring(0, dot),
                location.substring(dot + 1),
                columns,
                List.of()),
            this);
  }

  @Override
  public Result run(String sql) {
    Result last = new Result(List.of(), List.of(), List.of());
    for (String statement : statements(sql)) {
      last = read(statement, () -> spark.sql(statement));
    }
    return last;
  }

  private static List<String> statements(String script) {
    List<String> statements = new ArrayList<>();
    int start = 0;
    Matcher piece = PIECE.matcher(script);
    while (piece.find()) {
      if (piece.group().equals(";")) {
        statements.add(script.substring(start, piece.start()));
        start = piece.end();
      }
    }
    statements.add(script.substring(start));
    statements.removeIf(statement -> COMMENT.matcher(statement).replaceAll("").isBlank());
    return statements;
  }

  /** Named parameters take the values in the order of their first use. */
  @Override
  public Result run(String sql, List<String> values) {
    Object[] bound =
        values.stream().map(value -> spark.sql("SELECT " + value).first().get(0)).toArray();
    List<String> names =
        Pattern.compile("(?<![:\\w]):([A-Za-z_]\\w*)")
            .matcher(PIECE.matcher(sql).replaceAll(" "))
            .results()
            .map(match -> match.group(1))
            .distinct()
            .toList();
    Map<String, Object> named = new HashMap<>();
    IntStream.range(0, names.size()).forEach(i -> named.put(names.get(i), bound[i]));
    return read(sql, () -> names.isEmpty() ? spark.sql(sql, bound) : spark.sql(sql, named));
  }

  private Result read(String sql, Supplier<Dataset<Row>> statement) {
    try {
      Dataset<Row> result = statement.get();
      StructField[] fields = result.schema().fields();
      return new Result(
          List.of(result.columns()),
          Arrays.stream(fields).map(field -> field.dataType().sql()).toList(),
          result.collectAsList().stream()
              .map(
                  row ->
                      IntStream.range(0, fields.length).mapToObj(i -> plain(row.get(i))).toList())
              .toList());
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw new Failure(sql, e);
    }
  }

  private static Object plain(Object value) {
    if (value instanceof Instant instant) {
      return CLOCK.format(instant.atOffset(ZoneOffset.UTC)) + "+00";
    }
    if (value instanceof LocalDateTime clock) {
      return CLOCK.format(clock);
    }
    if (value instanceof byte[] bytes) {
      return java.util.HexFormat.of().formatHex(bytes);
    }
    return value == null || value instanceof Number || value instanceof Boolean
        ? value
        : value.toString();
  }

  @Override
  public void close() {
    run("USE default; DROP DATABASE " + database + " CASCADE");
  }
}
