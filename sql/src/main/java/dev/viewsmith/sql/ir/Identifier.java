package dev.viewsmith.sql.ir;

/** A name as a statement has it, without its quotes. */
public record Identifier(String text, boolean quoted) {
  /** Returns the identifier that means exactly this name in every engine. */
  public static Identifier exact(String name) {
    return new Identifier(name, true);
  }
}
