package dev.viewsmith.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.rewrite.Rewriter;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.type.SqlTypes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A file of queries with their rewrites, which runs on real engines. Every rewrite must give the
 * engine's own answer to its original, and must be the one that the file shows.
 *
 * <pre>
 * # A comment.
 * engines duckdb postgres     where it runs; in a query's paragraph, where that query does
 * include shop                the lines of another file
 * run create table ...        set-up, where {TIMESTAMP} and the like are the engine's own names
 * cube fact sales             a line of the cube, as {@link Warehouse} takes them
 *
 * > select ...                a query, whose aggregates the views store
 * unseen                      or do not store
 * session set time zone ...   it is compared again after each of these
 * values 1, 'a'               it is compared for each of these
 * duckdb: by_product          what each engine reads, or why nothing
 * | SELECT ...                the first engine's rewrite or reason,
 * = tea, 12                   and its first rows
 * </pre>
 *
 * <p>With {@code -Dtranscripts.update=FOLDER} the last three kinds of line are written there anew.
 */
public final class Transcript {
  public static final List<String> NAMES =
      List.of(
          "blocks",
          "merging",
          "names",
          "tables",
          "clauses",
          "joins",
          "join-back",
          "real-schemas",
          "expressions",
          "postgres-types",
          "time-cuts",
          "ranges",
          "parameters",
          "session",
          "zoned-view",
          "aggregates",
          "variance",
          "equality",
          "failures",
          "grouping-sets",
          "spark");

  private static final List<String> ENGINES = List.of("duckdb", "postgres", "spark");
  private static final int ROWS_SHOWN = 3;

  private final String name;
  private final List<List<String>> paragraphs;

  public Transcript(String name) {
    this.name = name;
    paragraphs =
        Stream.of(text(name).split("\n\n", -1))
            .map(paragraph -> paragraph.lines().toList())
            .toList();
  }

  private static String text(String name) {
    String folder = System.getProperty("transcripts.update");
    try (InputStream in =
        folder != null
            ? Files.newInputStream(Path.of(folder, name + ".txt"))
            : Transcript.class.getResourceAsStream("/transcripts/" + name + ".txt")) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> lines(List<String> paragraph, String keyword) {
    return paragraph.stream()
        .flatMap(
            line -> line.startsWith("include ") ? text(line.substring(8)).lines() : Stream.of(line))
        .filter(line -> line.startsWith(keyword + " "))
        .map(line -> line.substring(keyword.length() + 1))
        .toList();
  }

  private static List<String> engines(List<String> paragraph) {
    return lines(paragraph, "engines").stream()
        .findFirst()
        .map(line -> List.of(line.split(" ", -1)))
        .orElse(ENGINES);
  }

  public boolean runsOn(String engine) {
    return engines(paragraphs.get(0)).contains(engine);
  }

  private static String spelt(String sql, Dialect dialect) {
    return sql.replace("{TIMESTAMP}", dialect.type(SqlTypes.TIMESTAMP))
        .replace("{INSTANT}", dialect.type(SqlTypes.INSTANT))
        .replace("{TEXT}", dialect.type(SqlTypes.TEXT))
        .replace("{DOUBLE}", dialect.type(SqlTypes.DOUBLE))
        .replace(
            "{600 ROWS}",
            dialect.equals(Dialects.SPARK)
                ? "range(1, 601, 1, 1) as g(i)"
                : "generate_series(1, 600) as g(i)");
  }

  public void check(Engine engine) throws IOException {
    String id = engine.dialect().toString();
    List<List<String>> mine =
        paragraphs.stream().filter(paragraph -> engines(paragraph).contains(id)).toList();
    mine.forEach(
        paragraph ->
            lines(paragraph, "run").forEach(sql -> engine.run(spelt(sql, engine.dialect()))));
    Function<List<String>, String> query =
        paragraph -> spelt(String.join("\n", lines(paragraph, ">")), engine.dialect());
    Rewriter rewriter =
        new Warehouse(
                engine,
                mine.stream().flatMap(paragraph -> lines(paragraph, "cube").stream()).toList())
            .build(
                mine.stream()
                    .filter(paragraph -> !paragraph.contains("unseen"))
                    .map(query)
                    .filter(sql -> !sql.isEmpty())
                    .toList(),
                0);
    List<String> faults = new ArrayList<>();
    String now =
        paragraphs.stream()
            .map(
                paragraph -> {
                  String sql = query.apply(paragraph);
                  return String.join(
                      "\n",
                      sql.isEmpty() || !mine.contains(paragraph)
                          ? paragraph
                          : recorded(paragraph, engine, sql, rewriter.rewrite(sql), faults));
                })
            .collect(Collectors.joining("\n\n", "", "\n"));
    String folder = System.getProperty("transcripts.update");
    if (folder != null) {
      Files.writeString(Path.of(folder, name + ".txt"), now);
    }
    assertEquals("", String.join("\n\n", faults), name + " on " + id);
    assertEquals(text(name), now, name + " on " + id);
  }

  private List<String> recorded(
      List<String> paragraph,
      Engine engine,
      String sql,
      Rewriter.Rewritten rewritten,
      List<String> faults) {
    String id = engine.dialect().toString();
    boolean first =
        ENGINES.stream()
            .filter(each -> runsOn(each) && engines(paragraph).contains(each))
            .findFirst()
            .orElseThrow()
            .equals(id);
    Map<String, String> verdicts = new TreeMap<>();
    ENGINES.forEach(
        each -> lines(paragraph, each + ":").forEach(verdict -> verdicts.put(each, verdict)));
    verdicts.put(
        id,
        Stream.concat(
                rewritten.views().stream().map(ViewSet.Built::name),
                rewritten.declines().stream()
                    .map(decline -> "left alone (" + decline.cause() + ")"))
            .collect(Collectors.joining(", ")));
    Predicate<String> isShown = line -> line.startsWith("| ") || line.startsWith("= ");
    List<String> lines =
        new ArrayList<>(
            paragraph.stream()
                .filter(
                    line ->
                        !isShown.test(line)
                            && ENGINES.stream().noneMatch(each -> line.startsWith(each + ": ")))
                .toList());
    verdicts.forEach((each, verdict) -> lines.add(each + ": " + verdict));
    List<String> shown = new ArrayList<>();
    rewritten
        .declines()
        .forEach(
            decline ->
                shown.add(
                    "| -- "
                        + decline.reason()
                        + (decline.at() == null
                            ? ""
                            : ", at: " + Words.brief(decline.at().in(sql), 30))));
    try {
      if (rewritten.sql() != null) {
        rewritten.sql().lines().forEach(line -> shown.add("| " + line));
        compare(paragraph, engine, sql, rewritten.sql()).stream()
            .limit(ROWS_SHOWN)
            .forEach(row -> shown.add("= " + Answers.shown(row)));
      }
    } catch (Engine.Failure | AssertionError e) {
      faults.add(sql + "\n" + rewritten.sql() + "\n" + e.getMessage());
    }
    lines.addAll(first ? shown : paragraph.stream().filter(isShown).toList());
    return lines;
  }

  /** Compares the two for each set of values in each session, and returns the first rows. */
  private static List<List<Object>> compare(
      List<String> paragraph, Engine engine, String sql, String rewritten) {
    boolean ordered = sql.toLowerCase(Locale.ROOT).lastIndexOf("order by") > sql.lastIndexOf(')');
    List<List<String>> values =
        lines(paragraph, "values").stream().map(line -> List.of(line.split(", ", -1))).toList();
    List<Engine.Result> results = new ArrayList<>();
    try {
      for (String session :
          Stream.concat(Stream.of(""), lines(paragraph, "session").stream()).toList()) {
        if (!session.isEmpty()) {
          engine.run(session);
        }
        for (List<String> bound : values.isEmpty() ? List.of(List.<String>of()) : values) {
          Function<String, Engine.Result> run =
              text -> bound.isEmpty() ? engine.run(text) : engine.run(text, bound);
          results.add(run.apply(sql));
          assertEquals(
              Optional.empty(),
              Answers.difference(results.get(results.size() - 1), run.apply(rewritten), ordered),
              session + " " + bound);
        }
      }
    } finally {
      for (String session : lines(paragraph, "session")) {
        engine.run(
            session.contains("time zone")
                ? "set time zone 'UTC'"
                : "reset " + session.split(" ", -1)[1]);
      }
    }
    return ordered ? results.get(0).rows() : Answers.sorted(results.get(0));
  }
}
