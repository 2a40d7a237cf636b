package dev.viewsmith.lattice.support;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs numbered jobs on every core. */
public final class Parallel {
  private Parallel() {}

  /** Returns the most workers that run at once. */
  public static int workers() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** A job that knows its worker, so that it can reuse that worker's buffers. */
  @FunctionalInterface
  public interface Job {
    void run(int worker, int index);
  }

  /**
   * Starts the jobs in the order of their numbers. Returns once no job is running, and then throws
   * the first failure as it was thrown.
   */
  public static void forEach(int jobs, Job job) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    IntStream.range(0, Math.min(jobs, workers()))
        .parallel()
        .forEach(
            worker -> {
              try {
                for (int i = next.getAndIncrement();
                    i < jobs && failure.get() == null;
                    i = next.getAndIncrement()) {
                  job.run(worker, i);
                }
              } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
              }
            });
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
  }

  /** Returns the results of the jobs, in the order of their numbers. */
  public static <T> List<T> map(int jobs, IntFunction<T> job) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(jobs);
    forEach(jobs, (worker, index) -> results.set(index, job.apply(index)));
    return IntStream.range(0, jobs).mapToObj(results::get).toList();
  }
}
