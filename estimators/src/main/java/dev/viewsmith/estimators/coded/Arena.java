package dev.viewsmith.estimators.coded;

import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Hands out memory: from the heap up to an allowance, and past that from a mapped scratch file. */
public final class Arena implements AutoCloseable {
  private static final int REGION_BYTES = 1 << 26;

  private final Path folder;
  private long heapLeft;
  private @Nullable FileChannel file;
  private ByteBuffer region = ByteBuffer.allocate(0);

  public Arena(Path folder, long heapBytes) {
    this.folder = folder;
    this.heapLeft = heapBytes;
  }

  /** Returns an arena that never writes a file, for data whose size its maker has bounded. */
  public static Arena inHeap() {
    return new Arena(Path.of(""), Long.MAX_VALUE);
  }

  CharBuffer chars(int count) {
    return takeHeap(2 * count) ? CharBuffer.allocate(count) : map(2 * count).asCharBuffer();
  }

  LongBuffer longs(int count) {
    return takeHeap(8 * count) ? LongBuffer.allocate(count) : map(8 * count).asLongBuffer();
  }

  private synchronized boolean takeHeap(int bytes) {
    boolean fits = bytes <= heapLeft;
    heapLeft -= fits ? bytes : 0;
    return fits;
  }

  private synchronized ByteBuffer map(int bytes) {
    if (region.remaining() < bytes) {
      try {
        region = grow(Math.max(bytes, REGION_BYTES));
      } catch (IOException e) {
        throw new RunException(
            "Cannot write scratch data in "
                + folder
                + ": "
                + Disk.reason(e)
                + " Free some space, or point -Djava.io.tmpdir in JAVA_OPTS at a larger disk.",
            e);
      }
    }
    ByteBuffer slice = region.slice(region.position(), bytes);
    region.position(region.position() + bytes);
    return slice.order(ByteOrder.nativeOrder());
  }

  private ByteBuffer grow(int bytes) throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile(folder, "codes", ""),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    long start = file.size();
    // Writing first makes a full disk an exception here, where a mapped write would crash.
    ByteBuffer zeros = ByteBuffer.allocate(1 << 20);
    for (long at = start; at < start + bytes; ) {
      at += file.write(zeros.clear(), at);
    }
    return file.map(FileChannel.MapMode.READ_WRITE, start, bytes);
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new RunException("Cannot remove scratch data in " + folder + ": " + Disk.reason(e), e);
    }
  }
}
