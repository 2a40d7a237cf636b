package dev.viewsmith.sources.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.support.Disk;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;

/** Opens text as people save it: gzipped or not, in UTF-8, UTF-16 or a Windows code page. */
public final class TextFiles {
  public static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final int HEAD_BYTES = 1 << 18;

  private TextFiles() {}

  static InputStream bytes(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
    in.mark(2);
    boolean zipped = in.read() == 0x1F && in.read() == 0x8B;
    in.reset();
    return zipped ? new GZIPInputStream(in, 1 << 16) : in;
  }

  static byte[] head(Path file) throws IOException {
    try (InputStream in = bytes(file)) {
      return in.readNBytes(HEAD_BYTES);
    }
  }

  /**
   * Tells the encoding from a byte-order mark, from where the zero bytes lie, or from whether it is
   * valid UTF-8.
   */
  static Charset encoding(byte[] head) {
    String mark = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (mark.equals("fffe0000") || mark.equals("0000feff")) {
      return Charset.forName(mark.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
    }
    if (mark.startsWith("fffe") || mark.matches("(?!00)..00(?!00)..00")) {
      return StandardCharsets.UTF_16LE;
    }
    if (mark.startsWith("feff") || mark.matches("00(?!00)..00(?!00)..")) {
      return StandardCharsets.UTF_16BE;
    }
    // One stray byte among good UTF-8 is damage, and must not turn the rest into a code page's
    // letters.
    String text =
        new String(head, 0, head.length < HEAD_BYTES ? head.length : head.length - 4, UTF_8);
    long bad = text.chars().filter(c -> c == '\uFFFD').count();
    long good = text.chars().filter(c -> c > 0x7F).count() - bad;
    return bad > good && !(head.length == HEAD_BYTES && text.indexOf('\uFFFD') == text.length() - 1)
        ? WINDOWS
        : UTF_8;
  }

  /** Returns whether the first character past ASCII in a whole file is not UTF-8. */
  public static boolean isCodePage(Path file) {
    try (Reader text = new BufferedReader(new InputStreamReader(bytes(file), UTF_8))) {
      int next = 0;
      while (next >= 0 && next < 0x80) {
        next = text.read();
      }
      return next == '\uFFFD';
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }

  /** Opens a file past its byte-order mark. Bytes that are not of the encoding become U+FFFD. */
  public static BufferedReader open(Path file) throws IOException {
    return skipMark(new InputStreamReader(bytes(file), encoding(head(file))));
  }

  static BufferedReader skipMark(Reader text) throws IOException {
    BufferedReader reader = new BufferedReader(text, 1 << 16);
    reader.mark(1);
    if (reader.read() != '\uFEFF') {
      reader.reset();
    }
    return reader;
  }
}
