package dev.viewsmith.sources;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.WantedTables;
import dev.viewsmith.sources.files.FileCatalog;
import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sources.files.LoggedFiles;
import dev.viewsmith.sources.files.TableFiles;
import dev.viewsmith.sources.jdbc.SourceUrl;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sources.log.LoggedTables;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Identifier;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a user's data is, before any cube says which of its tables matter: a DuckDB file, a
 * database's URL, a folder, or some files. With Spark it may be nothing, which is Spark's catalog.
 */
public final class DataLocation {
  private final Path folder;
  private final @Nullable SourceUrl url;
  private final @Nullable String driver;
  private final List<String> files;

  private DataLocation(
      Path folder, @Nullable SourceUrl url, @Nullable String driver, List<String> files) {
    this.folder = folder;
    this.url = url;
    this.driver = driver;
    this.files = List.copyOf(files);
  }

  /** Returns whether an argument is data, and not a cube file or a plan. */
  public static boolean isData(String argument) {
    return SourceUrl.isOne(argument)
        || Locations.isRemote(argument)
        || isGlob(argument)
        || isDuckDb(Path.of(argument))
        || TableFiles.isData(Path.of(argument));
  }

  private static boolean isGlob(String argument) {
    return argument.matches(".*[*?\\[{].*") && !new File(argument).exists();
  }

  /** A file that is only named as one is refused by DuckDB, which says why. */
  private static boolean isDuckDb(Path file) {
    return FileCatalog.isDatabase(file)
        || (file.toString().matches("(?i).*\\.duckdb") && !Files.isDirectory(file));
  }

  /** Reads a command's arguments, whose paths are relative to the working folder. */
  public static DataLocation of(List<String> arguments) {
    return of(arguments, Path.of(""), null);
  }

  /**
   * Reads arguments whose paths are relative to a folder. It opens no table.
   *
   * @param driver the jar of a JDBC driver, for another database than PostgreSQL and DuckDB
   */
  public static DataLocation of(List<String> arguments, Path base, @Nullable Path driver) {
    Path folder = base.toAbsolutePath().normalize();
    List<SourceUrl> databases =
        arguments.stream().flatMap(argument -> database(argument, folder).stream()).toList();
    if (!databases.isEmpty() && arguments.size() > 1) {
      throw new InputException(
          "The data is one database, or files and folders. "
              + databases.get(0).duckDbFile().orElse(databases.get(0).toString())
              + " is a database, so name nothing beside it.");
    }
    return databases.isEmpty()
        ? new DataLocation(folder, null, null, arguments)
        : new DataLocation(
            folder, databases.get(0), driver == null ? null : driver.toString(), List.of());
  }

  private static Optional<SourceUrl> database(String argument, Path folder) {
    if (SourceUrl.isOne(argument)) {
      return Optional.of(new SourceUrl(argument));
    }
    if (Locations.isRemote(argument)) {
      if (argument.matches("(?s)\\w+://[^/@]*:.*@.*")) {
        throw unknownScheme(argument);
      }
      return Optional.empty();
    }
    if (isGlob(argument)) {
      return Optional.empty();
    }
    Path path = folder.resolve(argument);
    if (!Files.exists(path)) {
      throw new InputException("There is no file or folder " + argument + ".");
    }
    return isDuckDb(path)
        ? Optional.of(new SourceUrl("jdbc:duckdb:" + argument))
        : Optional.empty();
  }

  /** The rest of the URL may hold a password, so only its scheme is shown. */
  private static InputException unknownScheme(String url) {
    return new InputException(
        "Cannot read the "
            + url.substring(0, url.indexOf(':'))
            + ":// URL. A database needs a URL that starts with postgres:// or jdbc:, and remote"
            + " files need --spark and a URL with no password.");
  }

  /** Returns the folder that a cube's paths are relative to. */
  public Path folder() {
    return folder;
  }

  /** Returns the JDBC URL of a cube's source, or null for files. It may hold a password. */
  public @Nullable String source() {
    return url == null ? null : url.jdbc();
  }

  /** Returns the path of a cube's driver, if it has one. */
  public @Nullable String driver() {
    return driver;
  }

  /**
   * Opens the tables that a log's queries read, and no others.
   *
   * @param sparkMaster the Spark master that reads them, or null for the data's own engine
   */
  public Catalog open(
      List<LoggedQueries.Entry> entries, @Nullable String sparkMaster, Progress progress) {
    if (sparkMaster != null) {
      if (url != null) {
        throw new InputException(
            "Spark reads files and its own catalog's tables, and no other database. Leave out"
                + " --spark.");
      }
      List<List<Identifier>> names = LoggedTables.of(entries, Dialects.SPARK);
      if (files.isEmpty()) {
        return Cluster.withFirst(
            cluster -> cluster.openNamed(folder, names, sparkMaster, progress));
      }
      List<TableRef> tables = new LoggedFiles(folder, files).named(names, progress);
      return Cluster.withFirst(cluster -> cluster.open(folder, tables, sparkMaster, progress));
    }
    if (url != null) {
      return Source.catalog(
          folder,
          url,
          driver,
          WantedTables.named(
              LoggedTables.of(
                  entries, url.duckDbFile().isPresent() ? Dialects.DUCKDB : Dialects.POSTGRES)),
          progress);
    }
    if (files.isEmpty()) {
      throw new InputException(
          "Name the data: a DuckDB file, a database's URL, a folder or some files.");
    }
    for (String file : files) {
      if (Locations.isRemote(file)) {
        throw unknownScheme(file);
      }
    }
    return FileCatalog.ofFiles(
        folder,
        new LoggedFiles(folder, files).named(LoggedTables.of(entries, Dialects.DUCKDB), progress),
        progress);
  }

  /** Returns it as messages show it, with no password. */
  @Override
  public String toString() {
    if (url != null) {
      return url.duckDbFile().orElse(url.toString());
    }
    return files.isEmpty() ? "Spark's catalog" : String.join(", ", files);
  }
}
