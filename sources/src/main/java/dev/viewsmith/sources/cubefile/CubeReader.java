package dev.viewsmith.sources.cubefile;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.Measure;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.jdbc.SourceUrl;
import dev.viewsmith.sources.text.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads cube files, in YAML or JSON. */
public final class CubeReader {
  /** The newest version of the format. A file that gives none is version 1. */
  public static final int VERSION = 1;

  /** A larger file is surely data, not a cube. */
  private static final int MOST_BYTES = 1 << 20;

  private static final List<String> TABLE_OPTIONS =
      List.of("name", "schema", "encoding", "separator", "skip", "sheet", "decimal", "dates");

  private CubeReader() {}

  public static Cube read(Path file) {
    try {
      if (Files.isDirectory(file) || Files.size(file) > MOST_BYTES) {
        throw new InputException(
            file
                + " is not a cube file. A cube file is a short YAML or JSON file that names the"
                + " tables.");
      }
      try (BufferedReader text = TextFiles.open(file)) {
        return parse(
            file.toString(), text.lines().collect(Collectors.joining("\n")), Disk.folderOf(file));
      }
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  /** Reads a cube's text, whose paths are relative to a folder. */
  public static Cube parse(String fileName, String text, Path folder) {
    Node root =
        Node.parse(fileName, text)
            .only(
                "A cube",
                "version",
                "name",
                "source",
                "driver",
                "fact",
                "workload",
                "joins",
                "dimensions",
                "measures",
                "others");
    root.find("version")
        .ifPresent(
            version -> {
              if (!version.text("'version'").equals(String.valueOf(VERSION))) {
                throw version.mistake(
                    "this viewsmith reads cube files of version "
                        + VERSION
                        + ", not "
                        + version.scalar()
                        + ". Upgrade viewsmith.");
              }
            });
    Node factNode = root.get("fact", "A cube");
    TableRef fact = named(factNode, "'fact'");
    Node dimensionsNode = root.get("dimensions", "A cube");
    List<Join> joins = each(root, "joins", CubeReader::join);
    List<String> tables =
        Stream.concat(
                Stream.of(
                    root.find("source").isPresent()
                        ? requireNonNull(Catalog.split(fact).get(1))
                        : fact.name()),
                joins.stream().map(Join::name))
            .toList();
    List<Dimension> dimensions =
        each(root, "dimensions", (name, node) -> dimension(name, node, tables));
    // A cube that is asked only for totals says so with {}.
    if (dimensions.isEmpty() && dimensionsNode.fields() == null) {
      throw dimensionsNode.mistake(
          "'dimensions' is empty. List what queries group by, as in store: [store, city].");
    }
    return new Cube(
        root.findText("name").orElse(tables.get(0)),
        folder,
        root.findText("source").map(url -> new SourceUrl(url).jdbc()).orElse(null),
        root.findText("driver").orElse(null),
        root.find("workload").map(node -> node.list("'workload'")).orElse(List.of()).stream()
            .map(node -> node.text("A workload"))
            .toList(),
        fact,
        joins,
        dimensionsNode.located(() -> new Levels(dimensions)),
        each(
            root,
            "measures",
            (name, node) -> new Measure(name, node.text("Measure '" + name + "'"))),
        root.find("others").map(node -> node.list("'others'")).orElse(List.of()).stream()
            .map(node -> named(node, "One of 'others'"))
            .toList());
  }

  private static TableRef named(Node node, String what) {
    return node.fields() == null ? TableRef.of(node.text(what)) : table(node, what);
  }

  private static <T> List<T> each(Node root, String key, BiFunction<String, Node, T> read) {
    return root
        .find(key)
        .map(node -> node.map("'" + key + "'"))
        .orElse(Map.of())
        .entrySet()
        .stream()
        .map(entry -> read.apply(entry.getKey(), entry.getValue()))
        .toList();
  }

  private static Join join(String name, Node node) {
    String what = "Join '" + name + "'";
    TableRef table = table(node, what, "keys", "condition");
    Map<String, String> keys = new LinkedHashMap<>();
    node.get("keys", what)
        .map(what + ": 'keys'")
        .forEach((left, right) -> keys.put(left, right.text("The key '" + left + "'")));
    if (keys.isEmpty()) {
      throw node.mistake(
          what + " has no keys. Map this side's columns to the table's, as in keys: {store: id}.");
    }
    return new Join(name, table, keys, node.findText("condition").orElse(null));
  }

  private static TableRef table(Node node, String what, String... otherKeys) {
    node.only(
        what,
        Stream.of(List.of("table"), List.of(otherKeys), TABLE_OPTIONS, List.of("columns"))
            .flatMap(List::stream)
            .toArray(String[]::new));
    Map<String, String> options = new HashMap<>();
    TABLE_OPTIONS.forEach(key -> node.findText(key).ifPresent(value -> options.put(key, value)));
    Map<String, String> columns = new HashMap<>();
    node.find("columns")
        .ifPresent(
            all ->
                all.map("'columns'")
                    .forEach(
                        (column, type) ->
                            columns.put(column, type.text("The type of '" + column + "'"))));
    return new TableRef(node.get("table", what).text("'table'"), options, columns);
  }

  private static Dimension dimension(String name, Node node, List<String> tables) {
    String what = "Dimension '" + name + "'";
    if (node.fields() != null && node.find("sql").isEmpty()) {
      node.only(what, "time", "grains", "zone");
      Set<Grain> grains = new TreeSet<>();
      for (Node grain : node.get("grains", what).list("'grains'")) {
        String text = grain.text("A grain");
        grains.add(
            grain.located(
                () -> Words.choose("grain", text, List.of(Grain.values()), Grain::toString)));
      }
      return Dimension.ofTime(
          name,
          node.get("time", what).text("'time'"),
          grains,
          node.find("zone").map(CubeReader::zone).orElse(null));
    }
    List<Node> items = node.list(what);
    long lists = items.stream().filter(item -> item.items() != null).count();
    if (lists != 0 && lists != items.size()) {
      throw node.mistake(
          what + " mixes levels and lists. Give one list of levels, or a list for each hierarchy.");
    }
    Map<String, Level> named = new HashMap<>();
    return new Dimension(
        name,
        (lists == 0 ? List.of(node) : items)
            .stream()
                .map(
                    hierarchy ->
                        hierarchy.list("A hierarchy").stream()
                            .map(item -> shared(level(item, tables), named))
                            .toList())
                .toList());
  }

  /** A later hierarchy can mention a level by its name alone. */
  private static Level shared(Level level, Map<String, Level> named) {
    Level earlier = named.putIfAbsent(Words.fold(level.name()), level);
    return earlier != null
            && level instanceof Level.OfColumn column
            && column.column().equals(column.name())
        ? earlier
        : level;
  }

  private static String zone(Node node) {
    String zone = node.text("'zone'");
    if (!ZoneId.getAvailableZoneIds().contains(zone)) {
      throw node.mistake(
          "there is no time zone '" + zone + "'. Use a name such as UTC or Europe/Paris.");
    }
    return zone;
  }

  private static Level level(Node node, List<String> tables) {
    if (node.fields() != null) {
      node.only("A level", "name", "sql");
      return new Level.OfSql(
          node.get("name", "A level").text("'name'"), node.get("sql", "A level").text("'sql'"));
    }
    String column = node.text("A level").strip();
    int dot = column.indexOf('.');
    boolean qualified =
        dot > 0
            && tables.stream()
                .anyMatch(table -> Words.fold(table).equals(Words.fold(column.substring(0, dot))));
    return new Level.OfColumn(qualified ? column.substring(dot + 1).strip() : column, column);
  }
}
