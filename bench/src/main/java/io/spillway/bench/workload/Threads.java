package io.spillway.bench.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** Runs a workload's threads. */
final class Threads {
  private Threads() {}

  /** Gives each thread its number, and returns their results or throws the first failure. */
  static <T> List<T> run(int threads, IntFunction<T> body)
      throws InterruptedException, ExecutionException {
    List<FutureTask<T>> tasks = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int number = i;
      var task = new FutureTask<>(() -> body.apply(number));
      tasks.add(task);
      new Thread(task, "bench-" + number).start();
    }
    List<T> results = new ArrayList<>();
    for (FutureTask<T> task : tasks) {
      results.add(task.get());
    }
    return results;
  }

  /** Deals a range of indexes out to the threads, and counts those for which a step succeeds. */
  static long count(int threads, int from, int to, IntPredicate step)
      throws InterruptedException, ExecutionException {
    List<Long> counts =
        run(
            threads,
            thread -> {
              long count = 0;
              for (int i = from + thread; i < to; i += threads) {
                count += step.test(i) ? 1 : 0;
              }
              return count;
            });
    return counts.stream().mapToLong(Long::longValue).sum();
  }

  static double perSecond(long operations, long nanos) {
    return operations * 1e9 / nanos;
  }
}
