package dev.viewsmith.lattice;

import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A table as the cube file names it.
 *
 * @param location a file, glob or folder, or a table of the source database
 * @param options how to read it, where the cube file says
 * @param columns the declared type or format of some columns
 */
public record TableRef(String location, Map<String, String> options, Map<String, String> columns) {
  public TableRef {
    options = Collections.unmodifiableMap(new TreeMap<>(options));
    columns = Collections.unmodifiableMap(new TreeMap<>(columns));
  }

  public static TableRef of(String location) {
    return new TableRef(location, Map.of(), Map.of());
  }

  public Optional<String> option(String key) {
    return Optional.ofNullable(options.get(key));
  }

  public Optional<String> declared(String column) {
    return columns.entrySet().stream()
        .filter(entry -> Words.fold(entry.getKey()).equals(Words.fold(column)))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /**
   * Returns what SQL calls a file's table: its name up to the first dot or wildcard, unless one is
   * given.
   */
  public String name() {
    List<String> steps = new ArrayList<>(List.of(location.split("[/\\\\]", -1)));
    Collections.reverse(steps);
    return option("name")
        .or(
            () ->
                steps.stream()
                    .map(step -> step.replaceFirst("[-_ ]*[*?].*", "").replaceFirst("\\..*", ""))
                    .filter(name -> !name.isEmpty() && !name.endsWith("="))
                    .findFirst())
        .orElse("facts");
  }

  /** Returns the same table, under the same name, read from another place. */
  public TableRef at(String otherLocation) {
    TableRef moved = new TableRef(otherLocation, options, columns);
    Map<String, String> named = new HashMap<>(options);
    named.put("name", name());
    return moved.name().equals(name()) ? moved : new TableRef(otherLocation, named, columns);
  }
}
