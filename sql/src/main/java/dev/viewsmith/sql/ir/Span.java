package dev.viewsmith.sql.ir;

/** Some characters of a statement, from {@code start} to just before {@code end}. */
public record Span(int start, int end) {
  public boolean contains(Span other) {
    return start <= other.start && other.end <= end;
  }

  public String in(String text) {
    return text.substring(start, end);
  }
}
