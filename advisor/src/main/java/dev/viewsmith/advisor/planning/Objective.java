package dev.viewsmith.advisor.planning;

/**
 * What a selection lowers.
 *
 * @param time whether that is the log's time, and not the rows that it reads
 * @param refreshes how often views are rebuilt in the time that the log covers
 */
public record Objective(boolean time, double refreshes) {
  public static final Objective ROWS = new Objective(false, 0);
}
