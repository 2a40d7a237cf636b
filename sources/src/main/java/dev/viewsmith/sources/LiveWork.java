package dev.viewsmith.sources;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.files.FileCatalog;
import dev.viewsmith.sources.jdbc.LiveDatabase;
import dev.viewsmith.sources.jdbc.SourceUrl;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Changes a user's database, which nothing else in viewsmith does. */
public final class LiveWork {
  private LiveWork() {}

  /**
   * Runs statements on the cube's database in one transaction, and changes nothing if one fails.
   */
  public static void apply(Cube cube, List<String> statements, Progress progress) {
    SourceUrl url = new SourceUrl(Objects.requireNonNullElse(cube.source(), "jdbc:"));
    Optional<String> file = url.duckDbFile();
    try {
      if (file.isPresent()) {
        FileCatalog.apply(cube.folder().resolve(file.get()).normalize(), statements, progress);
      } else if (url.isPostgres()) {
        try (LiveDatabase database = LiveDatabase.connect(url, null, progress)) {
          database.apply(statements);
        }
      } else {
        throw new InputException(
            "--apply needs a cube whose source is PostgreSQL or a DuckDB file. For files, run the"
                + " script yourself.");
      }
    } catch (Database.Refusal e) {
      throw new InputException("Nothing was created: " + e.brief(), e);
    }
  }
}
