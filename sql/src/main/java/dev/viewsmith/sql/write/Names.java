package dev.viewsmith.sql.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.support.Words;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.zip.CRC32;

/** Makes names that need no escaping, fit every engine, and are unique among themselves. */
public final class Names {
  /** PostgreSQL cuts names at 63 bytes. */
  public static final int MOST_BYTES = 63;

  private final Set<String> taken = new HashSet<>();

  /** Starts with names that must not be given out. */
  public Names(Collection<String> reserved) {
    reserved.forEach(name -> taken.add(Words.fold(name)));
  }

  /** Returns a lower-case name of letters, digits and underscores. */
  public String plain(String wanted) {
    String name = Words.fold(wanted).replaceAll("[^\\p{L}\\p{N}]+", "_").replaceAll("^_|_$", "");
    return unique(name.isEmpty() || Character.isDigit(name.charAt(0)) ? "v" + name : name);
  }

  /**
   * Returns the name itself where it fits and is free, and else a cut one with a hash of the whole.
   */
  public String unique(String wanted) {
    String name = wanted;
    for (int attempt = 0;
        name.getBytes(UTF_8).length > MOST_BYTES || !taken.add(Words.fold(name));
        attempt++) {
      CRC32 hash = new CRC32();
      hash.update((wanted + attempt).getBytes(UTF_8));
      String suffix = String.format(Locale.ROOT, "_%06x", hash.getValue() >>> 8);
      name = cut(wanted, MOST_BYTES - suffix.length()) + suffix;
    }
    return name;
  }

  /** Returns the name itself where it is free, and else with the least number that makes it so. */
  public String numbered(String wanted) {
    String name = wanted;
    for (int number = 2; taken.contains(Words.fold(name)); number++) {
      name = wanted + number;
    }
    return unique(name);
  }

  private static String cut(String name, int bytes) {
    String rest = name;
    while (rest.getBytes(UTF_8).length > bytes) {
      rest = rest.substring(0, rest.offsetByCodePoints(rest.length(), -1));
    }
    int word = rest.lastIndexOf('_');
    return !rest.equals(name) && word > rest.length() / 2 ? rest.substring(0, word) : rest;
  }
}
