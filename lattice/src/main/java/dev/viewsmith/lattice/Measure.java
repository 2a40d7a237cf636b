package dev.viewsmith.lattice;

/** A named aggregate, such as {@code sum(qty * price)}. */
public record Measure(String name, String sql) {}
