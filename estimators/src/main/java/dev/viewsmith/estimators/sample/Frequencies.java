package dev.viewsmith.estimators.sample;

/**
 * How often the groups of one view occur in a sample.
 *
 * @param distinct the groups seen
 * @param once the groups seen exactly once; likewise {@code twice} and {@code thrice}
 * @param most the rows of the most frequent group
 * @param distinctInHalf the groups that a random half of the sample is expected to hold
 */
public record Frequencies(
    int distinct, int once, int twice, int thrice, int most, double distinctInHalf) {}
