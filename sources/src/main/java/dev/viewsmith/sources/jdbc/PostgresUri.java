package dev.viewsmith.sources.jdbc;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.api.InputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the URLs of PostgreSQL's own clients into its JDBC driver's. No message quotes one. */
final class PostgresUri {
  private static final Pattern FORM =
      Pattern.compile(
          "(?is)postgres(?:ql)?://(?:([^:/]*)(?::([^/]*))?@)?([^/?]*)(?:/([^?@/]*))?(?:\\?(.*))?");

  private static final Pattern HOST =
      Pattern.compile("(\\[[0-9a-fA-F:.]+]|[\\w.${}-]*)(:(\\d{1,5}|\\$\\{\\w+}))?");

  /** The parameters that the driver knows by other names. */
  private static final Map<String, String> RENAMED =
      Map.of(
          "application_name",
          "ApplicationName",
          "connect_timeout",
          "connectTimeout",
          "channel_binding",
          "channelBinding",
          "gssencmode",
          "gssEncMode");

  private PostgresUri() {}

  static boolean isOne(String text) {
    return text.matches("(?is)postgres(ql)?://.*");
  }

  /** What the URL leaves out comes from PGHOST, PGPORT and PGDATABASE, as it does for psql. */
  static String toJdbc(String uri, Map<String, String> environment) {
    Matcher parts = FORM.matcher(uri);
    if (!parts.matches() || Pattern.compile("%(?![0-9a-fA-F]{2})").matcher(uri).find()) {
      throw malformed();
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    Stream.of(
            Map.entry("user", 1),
            Map.entry("password", 2),
            Map.entry("host", 3),
            Map.entry("dbname", 4))
        .filter(
            part -> parts.group(part.getValue()) != null && !parts.group(part.getValue()).isEmpty())
        .forEach(part -> parameters.put(part.getKey(), parts.group(part.getValue())));
    for (String pair : requireNonNullElse(parts.group(5), "").split("&", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length == 2 && sides[0].matches("\\w+")) {
        parameters.put(RENAMED.getOrDefault(sides[0], sides[0]), sides[1]);
      } else if (!pair.isEmpty()) {
        throw malformed();
      }
    }
    String hosts = requireNonNullElse(parameters.remove("host"), "");
    String port =
        requireNonNullElse(parameters.remove("port"), environment.getOrDefault("PGPORT", ""));
    String database =
        requireNonNullElse(parameters.remove("dbname"), environment.getOrDefault("PGDATABASE", ""));
    return "jdbc:postgresql://"
        + Arrays.stream(hosts.split(",", -1))
            .map(
                host ->
                    address(
                        host.isEmpty() || host.startsWith(":")
                            ? environment.getOrDefault("PGHOST", "localhost") + host
                            : host,
                        port))
            .collect(Collectors.joining(","))
        + "/"
        + escaped(database)
        + parameters.entrySet().stream()
            .map(parameter -> parameter.getKey() + "=" + escaped(parameter.getValue()))
            .collect(Collectors.joining("&", parameters.isEmpty() ? "" : "?", ""));
  }

  private static String address(String host, String port) {
    if (host.matches("(?i)(/|%2F).*")) {
      throw new InputException(
          "viewsmith reaches PostgreSQL over TCP, and not through a socket's folder. Name a host,"
              + " as in postgres://me@localhost/shop.");
    }
    Matcher address = HOST.matcher(host);
    if (!address.matches() || !port.matches("\\d{0,5}")) {
      throw malformed();
    }
    return address.group(2) != null || port.isEmpty() ? host : host + ":" + port;
  }

  /** Both forms escape with %, but these characters mean something only to the driver. */
  private static String escaped(String value) {
    return Pattern.compile("[+&;=?@/ ]")
        .matcher(value)
        .replaceAll(found -> "%%%02X".formatted((int) found.group().charAt(0)));
  }

  private static InputException malformed() {
    return new InputException(
        "Cannot read the PostgreSQL URL. Its form is"
            + " postgres://user:password@host:5432/database?name=value. In a password, write / as"
            + " %2F and % as %25.");
  }
}
