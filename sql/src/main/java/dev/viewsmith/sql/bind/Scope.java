package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Span;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that names can mean at one place of a statement.
 *
 * @param owner the SELECT whose FROM clause brings them
 * @param visible those that a bare name or {@code *} can mean, which leaves out the doubles of
 *     USING
 */
record Scope(@Nullable Scope parent, Span owner, List<Range> ranges, List<Field> visible) {
  /** A column under the name by which it is seen. One with no name is seen only by {@code *}. */
  record Field(@Nullable String name, Expr value, boolean ofStar) {}

  /**
   * An input as names see it.
   *
   * @param name its alias, or else its name with as much of its schema as was written
   * @param open whether it may have columns besides these
   */
  record Range(
      String id, List<Identifier> name, boolean aliased, List<Field> fields, boolean open) {}

  static Scope empty(@Nullable Scope parent, Span owner) {
    return new Scope(parent, owner, List.of(), List.of());
  }

  Scope plus(Scope other) {
    return new Scope(
        parent,
        owner,
        Stream.concat(ranges.stream(), other.ranges.stream()).toList(),
        Stream.concat(visible.stream(), other.visible.stream()).toList());
  }

  Scope withVisible(List<Field> fields) {
    return new Scope(parent, owner, ranges, fields);
  }

  List<Range> open() {
    return ranges.stream().filter(Range::open).toList();
  }

  /** Returns this scope and those around it, from the inside out. */
  List<Scope> chain() {
    return Stream.iterate(this, Objects::nonNull, Scope::parent).toList();
  }
}
