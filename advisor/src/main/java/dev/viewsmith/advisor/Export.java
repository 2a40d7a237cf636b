package dev.viewsmith.advisor;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A plan's views, written for another tool.
 *
 * @param files each file's text by its name; only dbt has more than one
 */
public record Export(Map<String, String> files, List<String> warnings) {
  public Export {
    files = Collections.unmodifiableMap(new LinkedHashMap<>(files));
    warnings = List.copyOf(warnings);
  }

  /** Returns the one file's text, or each file under a comment that names it. */
  public String text() {
    return files.entrySet().stream()
        .map(
            file ->
                (files.size() == 1
                        ? ""
                        : (file.getKey().endsWith(".yml") ? "# " : "-- ") + file.getKey() + "\n")
                    + file.getValue())
        .collect(Collectors.joining("\n"));
  }
}
