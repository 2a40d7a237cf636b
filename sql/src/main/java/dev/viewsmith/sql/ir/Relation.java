package dev.viewsmith.sql.ir;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a SELECT reads. */
public sealed interface Relation {
  /** A table, view or WITH query. */
  record Named(List<Identifier> name) implements Relation {
    public static Named of(@Nullable String schema, String name) {
      return new Named(
          Stream.concat(Stream.ofNullable(schema), Stream.of(name))
              .map(Identifier::exact)
              .toList());
    }
  }

  /** The rows of one SELECT, or of several under UNION ALL, which may share named queries. */
  record Derived(Map<String, Select> with, List<Select> branches) implements Relation {
    public static Derived of(Select... branches) {
      return new Derived(Map.of(), List.of(branches));
    }
  }

  /** A query of the statement that stays as it was written, by its place without parentheses. */
  record Written(Span span) implements Relation {}
}
