package dev.viewsmith.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A picture that can draw itself at any size. */
public interface Figure {
  String title();

  /** Draws the picture, and marks the view with the selected levels where it shows that view. */
  void draw(Surface surface, double width, double height, @Nullable List<String> selected);
}
