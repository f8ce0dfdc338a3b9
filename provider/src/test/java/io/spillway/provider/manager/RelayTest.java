package io.spillway.provider.manager;

import static java.util.concurrent.CompletableFuture.runAsync;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class RelayTest {
  private final ArrayDeque<Runnable> pool = new ArrayDeque<>();
  private final List<Integer> ran = new ArrayList<>();

  @Test
  void burst_takesOneRunnerAndOneWatcher() {
    var relay = new Relay(pool::add);
    List.of(1, 2, 3, 4).forEach(i -> relay.execute(() -> ran.add(i)));
    assertThat(pool).hasSize(2);
    pool.remove().run();
    assertThat(ran).containsExactly(1, 2, 3, 4);
    pool.remove().run();
    assertThat(pool).isEmpty();
  }

  @Test
  void task_thatWaitsForALaterOne_isNotStuck() throws Exception {
    var threads = Executors.newCachedThreadPool();
    try {
      var relay = new Relay(threads);
      var later = new CompletableFuture<Boolean>();
      var first = runAsync(later::join, relay);
      relay.execute(() -> later.complete(true));
      first.get(1, MINUTES);
      assertThat(later).isDone();
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void tasks_acceptedBeforeThePoolClosed_stillRun() {
    var relay =
        new Relay(
            task -> {
              if (pool.size() == 2) {
                throw new RejectedExecutionException();
              }
              pool.add(task);
            });
    List.of(1, 2, 3).forEach(i -> relay.execute(() -> ran.add(i)));
    pool.getLast().run(); // the watcher, while the runner has not started
    assertThat(ran).containsExactly(2, 3);
    assertThatThrownBy(() -> relay.execute(() -> ran.add(4)))
        .isInstanceOf(RejectedExecutionException.class);
  }
}
