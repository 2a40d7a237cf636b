package dev.viewsmith.sources.draw;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where tables and their log are, as a cube file says it. */
public record Origin(
    Path folder, @Nullable String source, @Nullable String driver, List<String> workloads) {}
