package io.spillway.tck;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.PairStatistics;
import java.util.function.ToLongFunction;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.JUnit4;

/** Runs after the TCK, and checks that the run tested what it claims to. */
@RunWith(JUnit4.class)
public class Coverage {
  @Test
  public void wholeTckRan() {
    assertThat(TckSuite.TESTS_RUN).hasValue(479);
  }

  @Test
  public void entriesWereReadFromThisModesEngineAlone() {
    long blockCacheHits = sum(pair -> pair.large().hits());
    long bigHashHits = sum(pair -> pair.small().hits());
    long offHeapHits =
        TckSuite.MANAGERS.stream()
            .flatMap(manager -> manager.offHeapStatistics().stream())
            .mapToLong(tier -> tier.large().hits())
            .sum();
    System.out.printf(
        "Hits: %d off the heap, %d in BlockCache, %d in BigHash%n",
        offHeapHits, blockCacheHits, bigHashHits);

    assertThat(offHeapHits > 0).as("off-heap hit").isEqualTo(Mode.current() == Mode.CHAIN);
    assertThat(blockCacheHits > 0)
        .as("BlockCache hit")
        .isEqualTo(Mode.current() == Mode.BLOCK_CACHE || Mode.current() == Mode.DRIVES);
    assertThat(bigHashHits > 0).as("BigHash hit").isEqualTo(Mode.current() == Mode.BIG_HASH);
  }

  private static long sum(ToLongFunction<PairStatistics> figure) {
    return TckSuite.MANAGERS.stream()
        .flatMap(manager -> manager.pairStatistics().values().stream())
        .mapToLong(figure)
        .sum();
  }
}
