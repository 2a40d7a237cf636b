package dev.viewsmith.sources.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.api.InputException;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A JDBC URL that may name environment variables as {@code ${NAME}}. As text, it never shows a
 * password.
 */
public final class SourceUrl {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");
  private static final String SECRET_KEY =
      "(?i)([?&;][\\w.]*(?:password|pwd|passwd|secret|token)\\w*=)";
  private static final Pattern SECRET =
      Pattern.compile(SECRET_KEY + "([^&;]*)|(//[^/:@]*:)([^/]*)(?=@)");

  /** In PostgreSQL's URLs a semicolon ends nothing. */
  private static final Pattern POSTGRES_SECRET =
      Pattern.compile(SECRET_KEY + "([^&]*)|(//[^/:@]*:)([^/]*)(?=@)");

  private final String given;

  /** Takes a JDBC URL, or one that starts with {@code postgres://} or {@code postgresql://}. */
  public SourceUrl(String given) {
    if (!isOne(given)) {
      throw new InputException(
          "A source is a JDBC URL, such as jdbc:postgresql://localhost/shop?user=me or"
              + " jdbc:duckdb:shop.duckdb, or a URL such as postgres://me@localhost/shop.");
    }
    this.given = PostgresUri.isOne(given) ? PostgresUri.toJdbc(given, System.getenv()) : given;
  }

  /** Returns whether some text is meant as a database's URL. */
  public static boolean isOne(String text) {
    return text.startsWith("jdbc:") || PostgresUri.isOne(text);
  }

  /** Returns it as a JDBC URL, with any password that was written out. Never show or save that. */
  public String jdbc() {
    return given;
  }

  private Pattern secrets() {
    return isPostgres() ? POSTGRES_SECRET : SECRET;
  }

  public boolean isPostgres() {
    return given.startsWith("jdbc:postgresql:");
  }

  /** Returns the path of a DuckDB file. */
  public Optional<String> duckDbFile() {
    return given.startsWith("jdbc:duckdb:")
        ? Optional.of(expanded().substring("jdbc:duckdb:".length()))
        : Optional.empty();
  }

  String expanded() {
    return VARIABLE
        .matcher(given)
        .replaceAll(
            variable -> {
              String value = System.getenv(variable.group(1));
              if (value == null) {
                throw new InputException(
                    "The source needs the environment variable "
                        + variable.group(1)
                        + ", which is not set.");
              }
              return Matcher.quoteReplacement(
                  isPostgres() && given.lastIndexOf('?', variable.start()) >= 0
                      ? URLEncoder.encode(value, UTF_8)
                      : value);
            });
  }

  /**
   * PostgreSQL's driver reads .pgpass by itself, but not the variables that its other clients do.
   */
  Properties properties() {
    Properties properties = new Properties();
    if (isPostgres()) {
      properties.setProperty("ApplicationName", "viewsmith");
      properties.setProperty("loginTimeout", "30");
      properties.setProperty("tcpKeepAlive", "true");
      Map.of("PGUSER", "user", "PGPASSWORD", "password")
          .forEach(
              (variable, key) ->
                  Optional.ofNullable(System.getenv(variable))
                      .ifPresent(value -> properties.setProperty(key, value)));
    }
    return properties;
  }

  /** Returns the first line of a driver's message, without any secret of this URL. */
  String scrub(SQLException e) {
    String message =
        String.valueOf(e.getMessage())
            .lines()
            .findFirst()
            .orElse("")
            .replaceFirst("^(ERROR|FATAL): ", "")
            .replace(expanded(), toString());
    for (MatchResult secret : secrets().matcher(expanded()).results().toList()) {
      String value = Objects.requireNonNullElse(secret.group(2), secret.group(4));
      message = value.isEmpty() ? message : message.replace(value, "***");
    }
    return message;
  }

  /** Returns the URL with each password that is written out replaced by a variable for it. */
  @Override
  public String toString() {
    return secrets()
        .matcher(given)
        .replaceAll(
            secret ->
                Matcher.quoteReplacement(
                    VARIABLE
                            .matcher(Objects.requireNonNullElse(secret.group(2), secret.group(4)))
                            .matches()
                        ? secret.group()
                        : Objects.requireNonNullElse(secret.group(1), secret.group(3))
                            + (isPostgres() ? "${PGPASSWORD}" : "${VIEWSMITH_PASSWORD}")));
  }
}
