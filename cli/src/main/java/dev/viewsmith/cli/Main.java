package dev.viewsmith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.sources.jdbc.DuckDb;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;

/** The program: sets up the console and Ctrl-C, and runs one command. */
public final class Main {
  /** How long Ctrl-C waits for the work to stop and clean up. */
  private static final int GRACE_SECONDS = 10;

  private Main() {}

  public static void main(String[] args) {
    // picocli would otherwise look for Groovy, and load converters that no option needs.
    // A driver's own log could show a URL with its password.
    LogManager.getLogManager().reset();
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    if (args.length > 1 && Arrays.stream(args).noneMatch(arg -> arg.startsWith("--spark"))) {
      Thread loader = new Thread(DuckDb::preload, "viewsmith-preload");
      loader.setDaemon(true);
      loader.start();
    }
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    Console console =
        new Console(
            writer(FileDescriptor.out),
            writer(FileDescriptor.err),
            Boolean.getBoolean("viewsmith.terminal"));
    CountDownLatch finished = new CountDownLatch(1);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  console.cancel();
                  try {
                    var unused = finished.await(GRACE_SECONDS, TimeUnit.SECONDS);
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                }));
    int status;
    try {
      status = Viewsmith.run(console, args);
    } finally {
      finished.countDown();
    }
    System.exit(status);
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8)));
  }
}
