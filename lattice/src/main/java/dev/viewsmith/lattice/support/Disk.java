package dev.viewsmith.lattice.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.RunException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;

/** Writes files whole or not at all, and puts file errors into words. */
public final class Disk {
  private Disk() {}

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(UTF_8)));
  }

  /** Replaces the file in one step. After a failure, an earlier file is as it was. */
  public static void write(Path file, Content content) {
    checkWritable(file);
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or a device must be written to, never replaced.
        try (OutputStream out = Files.newOutputStream(file)) {
          content.writeTo(out);
        }
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
      }
    } catch (IOException e) {
      throw new RunException("Cannot write " + file + ": " + reason(e), e);
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    Path draft = target.resolveSibling(".viewsmith-" + UUID.randomUUID() + ".tmp");
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        if (Files.exists(target)
            && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        channel.force(false);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Refuses a place where no file can be written, so that long work need not be done first. */
  public static void checkWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException("Cannot write " + file + ": it is a folder. Name a file.");
    }
    Path folder = folderOf(file);
    if (!Files.isDirectory(folder)) {
      throw new InputException(
          "Cannot write " + file + ": the folder " + folder + " does not exist.");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new InputException("Cannot write " + file + ": permission denied.");
    }
  }

  /** Returns the folder that holds a file, as an absolute path. */
  public static Path folderOf(Path file) {
    Path absolute = file.toAbsolutePath().normalize();
    return Objects.requireNonNullElse(absolute.getParent(), absolute);
  }

  public static void createFolder(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new InputException("Cannot make the folder " + folder + ": " + reason(e), e);
    }
  }

  /** Returns the user's cache folder for viewsmith, which may not exist yet. */
  public static Path cacheFolder() {
    return Stream.of("XDG_CACHE_HOME", "LOCALAPPDATA")
        .map(System::getenv)
        .filter(value -> value != null && !value.isBlank())
        .map(Path::of)
        .findFirst()
        .orElse(Path.of(System.getProperty("user.home"), ".cache"))
        .resolve("viewsmith");
  }

  /** Removes a folder and all that is in it, as far as it can. */
  public static void deleteTree(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // Cleaning up must not hide the result, or the failure, that came before it.
    }
  }

  public static InputException unreadable(Path file, IOException e) {
    return new InputException("Cannot read " + file + ": " + reason(e), e);
  }

  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "there is no such file.";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied.";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way.";
    }
    String text = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return text == null ? "the file system refused." : text + ".";
  }
}
