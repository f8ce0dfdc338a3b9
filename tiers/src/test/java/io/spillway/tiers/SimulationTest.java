package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.tiers.Simulation.Sight;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The profile {@code soak} runs 100,000 seeds, and {@code -Dspillway.test.seed=N} replays one. */
class SimulationTest {
  private static final int SEEDS = Integer.getInteger("spillway.test.simulations", 200);
  private static final Long REPLAYED = Long.getLong("spillway.test.seed");
  private static final int LINES_SHOWN = 30;

  @Test
  void reads_acrossCrashesAndFaults_areNeverStale() {
    if (REPLAYED != null) {
      simulate(REPLAYED, sight -> {});
      return;
    }
    Set<Sight> seen = ConcurrentHashMap.newKeySet();
    LongStream.rangeClosed(1, SEEDS).parallel().forEach(seed -> simulate(seed, seen::add));
    assertThat(seen).containsExactlyInAnyOrder(Sight.values());
  }

  @Test
  void simulation_withTheSameSeed_tellsTheSameStory() {
    for (long seed = 1; seed <= 5; seed++) {
      assertThat(simulate(seed, sight -> {})).isEqualTo(simulate(seed, sight -> {}));
    }
  }

  private static List<String> simulate(long seed, Consumer<Sight> sights) {
    var simulation = new Simulation(seed, sights);
    List<String> story = simulation.story();
    try {
      simulation.run();
      return story;
    } catch (AssertionError | RuntimeException e) {
      int from = REPLAYED == null ? Math.max(0, story.size() - LINES_SHOWN) : 0;
      throw new AssertionError(
          "Replay with -Dspillway.test.seed=%d: %s, after%n%s"
              .formatted(seed, e, String.join("\n", story.subList(from, story.size()))),
          e);
    }
  }
}
