package dev.viewsmith.sql.table;

import dev.viewsmith.sql.type.Equality;

/**
 * A type as its own database has it.
 *
 * @param name the engine's name for it, which that engine's dialect reads
 * @param equality how alike its equal values are, under the collation that they have
 */
public record ExactType(String name, Equality equality) {}
