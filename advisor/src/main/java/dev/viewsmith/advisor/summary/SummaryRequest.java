package dev.viewsmith.advisor.summary;

import org.jspecify.annotations.Nullable;

/**
 * The summaries that are wanted of one cube.
 *
 * @param cube the position of that cube
 * @param measure its name, or null for the cube's first
 */
public record SummaryRequest(
    int cube, @Nullable String measure, String form, double error, long seed) {}
