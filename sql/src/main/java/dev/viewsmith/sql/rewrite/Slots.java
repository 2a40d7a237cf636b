package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The values that a rewrite takes from the star, each as the facts give it and as the view does.
 * The rewrite is built over these, and so can read them from the view, from the facts, or from
 * both.
 */
final class Slots {
  private static final String RELATION = Input.ID + "slot";

  /** One value. A part of an aggregate is that aggregate on the facts. */
  record Slot(Expr.Column column, Expr ofFacts, Expr ofView) {
    boolean isPart() {
      return ofFacts instanceof Expr.Aggregate;
    }
  }

  private final RowValues rows;
  private final Interchange interchange;
  private final Map<Expr, Slot> byFacts = new LinkedHashMap<>();
  private final Map<Expr, Slot> byColumn = new HashMap<>();

  Slots(Offer offer, RowValues rows) {
    this.rows = rows;
    interchange = new Interchange(offer);
  }

  /**
   * Returns a value of one fact over slots. Only its leaves are slots, so that whatever could fail
   * is computed where the query computes it: after its joins, and inside its CASE.
   */
  Expr row(Expr expr) {
    interchange.check(rows.of(expr));
    return split(expr);
  }

  /** The same for a value that is only counted. */
  Expr counted(Expr expr) {
    interchange.checkCounted(rows.of(expr));
    return split(expr);
  }

  /** The same, as a single slot if it needs nothing but the view. */
  Expr whole(Expr expr) {
    Expr translated = rows.of(expr);
    interchange.check(translated);
    // A row and an explicit collation do not come through a subquery's column unchanged.
    boolean single =
        StarBlock.readsStar(expr)
            && !StarBlock.readsOthers(expr)
            && !StarBlock.readsStar(translated)
            && !expr.is(Operator.ROW)
            && !expr.contains(Expr.Collate.class);
    return single ? add(expr, translated) : split(expr);
  }

  private Expr split(Expr expr) {
    if (!StarBlock.readsStar(expr)) {
      return expr;
    }
    Expr translated = rows.isLeaf(expr) ? rows.of(expr) : expr;
    return StarBlock.readsStar(translated) ? expr.map(this::split) : add(expr, translated);
  }

  Expr add(Expr ofFacts, Expr ofView) {
    Slot slot =
        byFacts.computeIfAbsent(
            ofFacts,
            unused ->
                new Slot(
                    new Expr.Column(RELATION, String.valueOf(byFacts.size()), SqlTypes.UNKNOWN),
                    ofFacts,
                    ofView));
    byColumn.put(slot.column(), slot);
    return slot.column();
  }

  Optional<Slot> of(Expr column) {
    return Optional.ofNullable(column instanceof Expr.Column ? byColumn.get(column) : null);
  }

  List<Slot> in(List<Expr> exprs) {
    return Exprs.find(exprs, Expr.Column.class).stream()
        .flatMap(column -> of(column).stream())
        .toList();
  }

  /** Returns an expression with each slot replaced. */
  Expr fill(Expr expr, Function<Slot, Expr> value) {
    return expr.replace(Expr.Column.class, column -> of(column).map(value).orElse(column));
  }
}
