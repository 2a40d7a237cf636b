package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import java.util.List;
import java.util.Map;

/**
 * One SELECT of a statement, with its names bound.
 *
 * @param span its text, from SELECT to the end of its ORDER BY
 * @param inputs what its sources are, by their aliases in {@code select}
 * @param declines each of its clauses that is not in {@code select}, because it is not understood
 * @param itemSpans the text of each item
 * @param named whether anything can see the names of its columns
 * @param mentions where each of its columns is first named
 */
public record Block(
    Span span,
    Select select,
    Map<String, Input> inputs,
    List<Decline> declines,
    List<Span> itemSpans,
    boolean named,
    Map<Expr, Span> mentions) {}
