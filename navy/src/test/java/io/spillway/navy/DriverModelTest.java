package io.spillway.navy;

import static io.spillway.navy.Rig.KB;
import static io.spillway.navy.Rig.MB;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.blockcache.Eviction;
import io.spillway.navy.engine.Item;
import io.spillway.navy.testing.TestKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random operations beside a map, on both engines and every policy, with keys that do and do not
 * share hashes.
 */
final class DriverModelTest {

  static LongStream seeds() {
    return LongStream.range(0, 10);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void withRoomAndNoFaults_keepsEverything(long seed) {
    var run = new Run(seed, 4 * MB, 200);
    run.steps(5_000);
    assertThat(run.misses).isZero();
    assertThat(run.rig.scan()).containsExactlyInAnyOrderElementsOf(run.model.keySet());
    PairStats stats = run.rig.stats();
    assertThat(stats.large().bytesWritten()).isGreaterThan(4 * MB);
    assertThat(stats.small().entries() + stats.large().entries()).isEqualTo(run.model.size());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void overfullAndFaulty_givesTheLatestOrAMiss(long seed) {
    var run = new Run(seed, MB, 1_000);
    run.rig.device.failingEveryWay(0.01);
    run.steps(10_000);
    assertThat(run.hits).isGreaterThan(100);
    assertThat(run.misses).isGreaterThan(100);
  }

  private static final class Run {
    final Map<Long, byte[]> model = new HashMap<>();
    final SplittableRandom random;
    final Rig rig;
    final int keys;
    int hits;
    int misses;

    Run(long seed, int sizeBytes, int keys) {
      PairConfig pair = seed % 2 == 0 ? Rig.blockCache(sizeBytes) : Rig.withBigHash(sizeBytes);
      Eviction eviction = Eviction.of(List.of(Eviction.Kind.values()).get((int) (seed % 5)));
      rig = new Rig(seed, seed % 3 == 0 ? 4096 : 1, config -> config, pair.withEviction(eviction));
      random = new SplittableRandom(seed);
      this.keys = keys;
    }

    void steps(int count) {
      for (int i = 0; i < count; i++) {
        long id = random.nextInt(keys);
        TestKey key = id % 2 == 0 ? rig.key(id) : TestKey.weak(rig.namespace, id, id / 6);
        int dice = random.nextInt(100);
        if (dice < 45) {
          byte[] value = Rig.value(i, random.nextInt(random.nextBoolean() ? 200 : 12 * KB));
          model.put(id, value);
          rig.put(key, value, random.nextBoolean() ? Item.NEVER : Item.NEVER - 1);
        } else if (dice < 55) {
          model.remove(id);
          rig.remove(key);
        } else if (dice < 57) {
          rig.clock.advance(1_000);
          rig.scheduler.runAll();
        } else {
          check(key);
        }
      }
    }

    void check(TestKey key) {
      byte[] found = rig.get(key);
      if (found != null) {
        assertThat(found).isEqualTo(model.get(key.id()));
        hits++;
      } else if (model.remove(key.id()) != null) { // a miss is final
        misses++;
      }
    }
  }
}
