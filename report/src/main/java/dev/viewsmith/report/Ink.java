package dev.viewsmith.report;

/**
 * The colours of all pictures, in a light and a dark theme. Hues are Okabe and Ito's, which
 * colour-blind people can tell apart.
 */
public enum Ink {
  PAPER("#ffffff", "#0d1117"),
  TEXT("#1f2328", "#e6edf3"),
  MUTED("#59636e", "#9198a1"),
  GRID("#e1e5ea", "#262c36"),
  BLUE("#0072b2", "#56b4e9"),
  ORANGE("#d55e00", "#f0a030"),
  GREEN("#009e73", "#2fc79a"),
  PURPLE("#b0578d", "#e096c4");

  private final String light;
  private final String dark;

  Ink(String light, String dark) {
    this.light = light;
    this.dark = dark;
  }

  public String hex(boolean darkTheme) {
    return darkTheme ? dark : light;
  }
}
