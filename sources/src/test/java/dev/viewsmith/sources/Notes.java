package dev.viewsmith.sources;

import dev.viewsmith.lattice.api.Progress;
import java.util.ArrayList;
import java.util.List;

/** Keeps the notes that some work gives. */
public final class Notes implements Progress {
  private final List<String> notes = new ArrayList<>();

  @Override
  public void update(String task, double fraction) {}

  @Override
  public void note(String note) {
    notes.add(note);
  }

  @Override
  public String toString() {
    return String.join("\n", notes);
  }
}
