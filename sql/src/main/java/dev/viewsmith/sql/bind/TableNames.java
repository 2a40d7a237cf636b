package dev.viewsmith.sql.bind;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.parse.Syntax;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells which of the described tables a name means. */
record TableNames(Star star) {
  /** The schemas in which a copy of a file is taken to be that file. */
  private static final Set<String> USUAL_SCHEMAS = Set.of("public", "main", "default");

  /** A table, and why it may be another one after all. */
  record Found(Table table, @Nullable Decline doubt) {}

  Optional<Found> find(Syntax.TableName written) {
    List<Identifier> name = written.name();
    Identifier last = name.get(name.size() - 1);
    return star.described().stream()
        .filter(table -> matches(last, table.name()))
        .sorted(Comparator.comparing(table -> !star.dialect().matches(last, table.name())))
        .flatMap(table -> (name.size() == 1 ? bare(table) : qualified(table, written)).stream())
        .min(Comparator.comparing(found -> found.doubt() != null));
  }

  /** Returns whether an identifier means a table, schema or column of the star. */
  boolean matches(Identifier written, String name) {
    return star.dialect().matches(written, name)
        || (!hasExactNames()
            && !written.quoted()
            && Words.fold(written.text()).equals(Words.fold(name)));
  }

  /** The plan cannot know the case that was given to the names of a copy. */
  private boolean hasExactNames() {
    return star.isHome() && (star.fact().placement() != null || Dialects.isOwnEngine(star.cube()));
  }

  private Optional<Found> bare(Table table) {
    Placement placement = table.placement();
    boolean reached =
        placement != null
            ? placement.bare()
            : !table.parts().isEmpty()
                || table.schema() == null
                || !table.location().contains(".")
                || table.schema().equals(star.dialect().defaultSchema());
    return reached ? Optional.of(new Found(table, null)) : Optional.empty();
  }

  private Optional<Found> qualified(Table table, Syntax.TableName written) {
    List<Identifier> name = written.name();
    Identifier schema = name.get(name.size() - 2);
    Placement placement = star.isHome() ? table.placement() : null;
    String own =
        placement != null
            ? placement.schema()
            : table.schema() != null
                ? table.schema()
                : star.isHome() && star.cube().source() != null
                    ? star.dialect().defaultSchema()
                    : null;
    if (own != null && !matches(schema, own)) {
      return Optional.empty();
    }
    Decline doubt = null;
    if (name.size() > 2
        && !(name.size() == 3 && placement != null && matches(name.get(0), placement.database()))) {
      doubt =
          new Decline(
              Cause.NAME,
              "the plan does not say that its "
                  + table.name()
                  + " is in the database "
                  + name.get(0).text(),
              written.span());
    } else if (own == null && !USUAL_SCHEMAS.contains(Words.fold(schema.text()))) {
      doubt =
          new Decline(
              Cause.SCHEMA,
              "the cube does not say that its "
                  + table.name()
                  + " is in the schema "
                  + schema.text(),
              written.span());
    }
    return Optional.of(new Found(table, doubt));
  }
}
