package dev.viewsmith.advisor.execution;

import dev.viewsmith.sql.ir.Decline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of a statement.
 *
 * @param rewritten its new text, or null if it reads no view
 * @param views those that it reads, in the order of the text
 * @param declines why each of its SELECTs that still reads the facts was left alone
 * @param approximate whether it reads a summary
 */
public record Rewrite(
    String sql,
    @Nullable String rewritten,
    List<String> views,
    List<Decline> declines,
    boolean approximate) {
  /** Returns the first view that it reads. */
  public @Nullable String view() {
    return views.isEmpty() ? null : views.get(0);
  }

  /** Returns why it reads no view, if it reads none. */
  public @Nullable String reason() {
    return rewritten == null ? declines.get(0).reason() : null;
  }
}
