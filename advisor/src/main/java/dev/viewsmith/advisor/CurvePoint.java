package dev.viewsmith.advisor;

/** The cost of the workload with views that take some space, in the unit of the budget. */
public record CurvePoint(long space, double cost) {}
