package dev.viewsmith.sources.draw;

import dev.viewsmith.lattice.TableRef;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where tables and their log are, as a cube file says it.
 *
 * @param refs how to open each table again
 * @param zone the time zone of the database's sessions
 */
public record Origin(
    Path folder,
    @Nullable String source,
    @Nullable String driver,
    List<String> workloads,
    List<TableRef> refs,
    String zone) {}
