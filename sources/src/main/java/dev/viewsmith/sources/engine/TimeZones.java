package dev.viewsmith.sources.engine;

import java.time.ZoneId;
import java.time.ZoneOffset;

/** The names of time zones, as engines give them. */
public final class TimeZones {
  private TimeZones() {}

  /** Returns the name that a cube file has for a zone, or UTC for a rule that has no name. */
  public static String named(String setting) {
    return ZoneId.getAvailableZoneIds().stream()
        .filter(setting::equalsIgnoreCase)
        .findFirst()
        .filter(zone -> !ZoneId.of(zone).normalized().equals(ZoneOffset.UTC))
        .orElse("UTC");
  }
}
