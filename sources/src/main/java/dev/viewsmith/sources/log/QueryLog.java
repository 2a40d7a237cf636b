package dev.viewsmith.sources.log;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.jdbc.OwnStatements;
import dev.viewsmith.sources.text.TextFiles;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.dialect.Lexicon;
import dev.viewsmith.sql.parse.Parser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Streams the statements of a file of SQL or of a query log, whose format it tells from its start.
 */
public final class QueryLog {
  private static final int HEAD_CHARACTERS = 1 << 16;
  private static final List<String> TEXT_COLUMNS = List.of("query", "query_text", "sql");
  private static final List<String> WEIGHT_COLUMNS = List.of("calls", "count", "weight");
  private static final int CSVLOG_MESSAGE = 13;

  /** A prepared statement is also logged at its parse and its bind, which are not calls. */
  private static final Pattern POSTGRES_MESSAGE =
      Pattern.compile(
          "(?s)(?:duration: ([\\d.]+) ms +)?(?:statement|execute (?!fetch from)[^:]*): (.*)");

  private static final Pattern POSTGRES_LINE =
      Pattern.compile("\\b(LOG|ERROR|FATAL|WARNING|DETAIL|STATEMENT|HINT|CONTEXT):  (?:\\w{5}: )?");
  private static final Pattern MYSQL_NOISE =
      Pattern.compile(
          "(?i)#.*|SET timestamp=\\d+;|use \\S+;|.*, Version: .*started with:|Tcp port: .*|Time +Id"
              + " +Command +Argument");

  private static final Pattern MYSQL_TIME = Pattern.compile("# Query_time: ([\\d.]+).*");

  /** Hears each statement. */
  public interface Listener {
    /** Returns the rules for quotes by which a file of SQL is cut into statements. */
    default Lexicon lexicon() {
      return Dialects.POSTGRES.lexicon();
    }

    void statement(String sql, double weight);

    /** Hears of a statement whose calls took so long in all. */
    default void timed(String sql, double weight, double seconds) {
      statement(sql, weight);
    }

    /** Hears of an entry, or of the rest of a file, that cannot be read. */
    void unreadable(String reason, double weight);
  }

  private final Path file;
  private final Listener listener;

  private QueryLog(Path file, Listener listener) {
    this.file = file;
    this.listener = listener;
  }

  /** Reads a file, and returns what kind it was. */
  public static String read(Path file, Listener listener) {
    try (BufferedReader in = TextFiles.open(file)) {
      return new QueryLog(file, listener).read(in);
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  private String read(BufferedReader in) throws IOException {
    in.mark(HEAD_CHARACTERS + 1);
    CharBuffer buffer = CharBuffer.allocate(HEAD_CHARACTERS);
    while (buffer.hasRemaining()) {
      if (in.read(buffer) < 0) {
        break;
      }
    }
    in.reset();
    String head = buffer.flip().toString().stripLeading();
    if (head.contains("\0")) {
      throw new InputException(
          file
              + " is not text. A workload is a file of SQL, a query log, or an export of one as CSV"
              + " or JSON Lines.");
    }
    String first = head.lines().findFirst().orElse("");
    Optional<String> separator =
        Stream.of(",", "\t", ";", "|")
            .filter(
                each ->
                    position(
                            List.of(first.replace("\"", "").split(Pattern.quote(each), -1)),
                            TEXT_COLUMNS)
                        >= 0)
            .findFirst();
    if (first.startsWith("{")) {
      jsonLines(in);
      return "JSON Lines";
    } else if (separator.isPresent() && !Words.fold(first).matches("(select|with|--|/\\*).*")) {
      export(in, separator.get());
      return "a CSV export";
    } else if (first.matches("\\d{4}-\\d\\d-\\d\\d [\\d:.]+ [\\w+-]+,.*")) {
      records(
          in,
          ",",
          record -> message(record.size() > CSVLOG_MESSAGE ? record.get(CSVLOG_MESSAGE) : ""));
      return "a PostgreSQL csvlog";
    } else if (Pattern.compile("(?m)^# Query_time: ").matcher(head).find()) {
      mysql(in);
      return "a MySQL slow log";
    } else if (head.lines()
        .limit(50)
        .anyMatch(line -> line.contains("LOG:  ") && !line.matches("(?i)\\s*(--|select).*"))) {
      postgres(in);
      return "a PostgreSQL log";
    }
    sql(in);
    return "SQL";
  }

  private void sql(BufferedReader in) throws IOException {
    Statements statements = new Statements(sql -> listener.statement(sql, 1), listener.lexicon());
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      statements.append(line + "\n");
    }
    statements.end();
  }

  private void mysql(BufferedReader in) throws IOException {
    @Nullable Double[] seconds = {null};
    Statements statements =
        new Statements(sql -> tell(listener, sql, 1, seconds[0]), listener.lexicon());
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      Matcher time = MYSQL_TIME.matcher(line);
      if (time.matches()) {
        seconds[0] = LoggedTimes.number(time.group(1));
      } else if (!MYSQL_NOISE.matcher(line).matches()) {
        statements.append(line + "\n");
      }
    }
    statements.end();
  }

  private void postgres(BufferedReader in) throws IOException {
    StringBuilder message = new StringBuilder();
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      if (!line.startsWith("\t")) {
        message(message.toString());
        message.setLength(0);
        Matcher start = POSTGRES_LINE.matcher(line);
        message.append(
            start.find() && start.group(1).equals("LOG") ? line.substring(start.end()) : "?");
      } else if (message.length() <= 2 * Parser.MOST_CHARACTERS) {
        message.append('\n').append(line, 1, line.length());
      }
    }
    message(message.toString());
  }

  private void message(String message) {
    Matcher logged = POSTGRES_MESSAGE.matcher(message);
    if (logged.matches()) {
      Double milliseconds = LoggedTimes.number(logged.group(1));
      entry(listener, logged.group(2), "1", milliseconds == null ? null : milliseconds / 1000);
    }
  }

  /** Hands on the statements of one entry of a log, with its calls. They share its time evenly. */
  static void entry(Listener listener, String text, String calls, @Nullable Double seconds) {
    Double weight = LoggedTimes.number(calls);
    if (weight == null) {
      listener.unreadable("its weight is not a number of calls", 1);
    } else if (text.isBlank() || text.equals("<insufficient privilege>")) {
      listener.unreadable("the log does not show its text", weight);
    } else if (!OwnStatements.isOwn(text)) {
      List<String> statements = new ArrayList<>();
      Statements.split(text, statements::add);
      statements.forEach(
          sql -> tell(listener, sql, weight, seconds == null ? null : seconds / statements.size()));
    }
  }

  private static void tell(Listener listener, String sql, double weight, @Nullable Double seconds) {
    if (seconds == null) {
      listener.statement(sql, weight);
    } else {
      listener.timed(sql, weight, seconds);
    }
  }

  private static int position(List<String> names, List<String> wanted) {
    return wanted.stream()
        .mapToInt(names.stream().map(Words::fold).toList()::indexOf)
        .filter(index -> index >= 0)
        .findFirst()
        .orElse(-1);
  }

  private void export(BufferedReader in, String separator) throws IOException {
    int[] columns = {-1, -1};
    List<String> header = new ArrayList<>();
    records(
        in,
        separator,
        record -> {
          if (columns[0] < 0) {
            columns[0] = position(record.toList(), TEXT_COLUMNS);
            columns[1] = position(record.toList(), WEIGHT_COLUMNS);
            record.forEach(name -> header.add(Words.fold(name)));
          } else if (record.size() <= Math.max(columns[0], columns[1])) {
            listener.unreadable("its row has too few fields", 1);
          } else if (record.stream().anyMatch(field -> !field.isBlank())) {
            String calls = columns[1] < 0 ? "1" : record.get(columns[1]);
            entry(
                listener,
                record.get(columns[0]),
                calls,
                LoggedTimes.of(
                    name ->
                        record.isSet(header.indexOf(name))
                            ? record.get(header.indexOf(name))
                            : null,
                    calls));
          }
        });
  }

  private void records(BufferedReader in, String separator, Consumer<CSVRecord> consumer)
      throws IOException {
    try {
      CSVFormat.DEFAULT
          .builder()
          .setDelimiter(separator)
          .setTrailingData(true)
          .setLenientEof(true)
          .get()
          .parse(in)
          .forEach(consumer);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private void jsonLines(BufferedReader in) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      try {
        Map<String, String> fields = new HashMap<>();
        mapper
            .readTree(line)
            .properties()
            .forEach(
                field ->
                    fields.put(
                        Words.fold(field.getKey()),
                        field.getValue().isNull() ? "" : field.getValue().asText()));
        Function<List<String>, Optional<String>> first =
            names -> names.stream().filter(fields::containsKey).findFirst().map(fields::get);
        if (fields.containsKey("error_severity")) {
          message(fields.getOrDefault("message", ""));
        } else if (!line.isBlank()) {
          String calls = first.apply(WEIGHT_COLUMNS).orElse("1");
          entry(
              listener,
              first.apply(TEXT_COLUMNS).orElse(""),
              calls,
              LoggedTimes.of(fields::get, calls));
        }
      } catch (JsonProcessingException e) {
        listener.unreadable("its line is not JSON", 1);
      }
    }
  }
}
