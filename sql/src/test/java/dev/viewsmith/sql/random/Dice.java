package dev.viewsmith.sql.random;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded choices. */
record Dice(Random random) {
  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  <T> T of(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  String of(String... choices) {
    return of(List.of(choices));
  }

  /** Returns up to so many different results of a choice. */
  List<String> some(int least, int most, Supplier<String> choice) {
    return Stream.generate(choice)
        .limit(least + (long) below(most - least + 1))
        .distinct()
        .toList();
  }
}
