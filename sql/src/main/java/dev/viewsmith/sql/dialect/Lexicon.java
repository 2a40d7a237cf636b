package dev.viewsmith.sql.dialect;

import java.util.Set;

/**
 * How one engine's SQL is cut into tokens and grouped.
 *
 * @param backslashEscapes whether a backslash escapes in every quoted text, and not just in {@code
 *     E'...'}
 * @param doubleQuotedText whether double quotes make text, and not a name
 * @param dollarQuotes whether {@code $tag$...$tag$} is text
 * @param hiveOperators whether operators bind as in Spark: {@code ||} as {@code +} does, the bit
 *     operators below those, and IS, IN, BETWEEN and LIKE below comparisons. Otherwise they bind as
 *     in PostgreSQL.
 * @param looseArrow whether {@code ->} binds more loosely than any other operator, as in DuckDB
 * @param reserved the words, in lower case, that cannot be a bare column name or an alias without
 *     AS
 */
public record Lexicon(
    boolean backslashEscapes,
    boolean doubleQuotedText,
    boolean dollarQuotes,
    boolean hiveOperators,
    boolean looseArrow,
    Set<String> reserved) {}
