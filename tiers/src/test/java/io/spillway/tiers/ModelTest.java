package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.testing.Fault;
import io.spillway.navy.blockcache.Eviction.Kind;
import io.spillway.navy.engine.Loss;
import java.util.function.LongConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Run with {@code -Dspillway.test.seeds=100} for a longer search. */
class ModelTest {
  private static final int SEEDS = Integer.getInteger("spillway.test.seeds", 1);
  private static final int STEPS = 6000;

  @EverySetup
  void randomOperations_withRoom_loseNothing(Setup setup) {
    forEachSeed(
        seed -> {
          try (Rig rig = setup.rig().seed(seed).flashMegabytes(2).build()) {
            var model = new Model(rig, seed, 100, /* mayVanish= */ false);
            model.run(STEPS);
            assertThat(model.evictions()).isZero();
            assertThat(model.expiries()).isPositive();
            assertThat(rig.lowestTier().large().hits()).isPositive();
            assertThat(rig.device.reads() > 0).isEqualTo(setup.layout().hasFlash());
          }
        });
  }

  @EverySetup
  void randomOperations_onFullFlash_reportEachLossOnce(Setup setup) {
    forEachSeed(
        seed -> {
          try (Rig rig = setup.rig().seed(seed).flashMegabytes(1).heap(16).build()) {
            var model = new Model(rig, seed, 1500, /* mayVanish= */ false);
            model.run(STEPS);
            assertThat(model.evictions()).isPositive();
          }
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCK_CACHE", "BIG_HASH", "OFF_HEAP", "CHAIN"})
  void randomOperations_withInlineWrites_reportEachLossOnce(Layout layout) {
    forEachSeed(
        seed -> {
          Rig.Builder builder = new Setup(layout, Keys.LONG).rig().inline().byValue();
          try (Rig rig = builder.seed(seed).flashMegabytes(1).heap(16).build()) {
            BulkLoad.feign(rig.store);
            var model = new Model(rig, seed, 1500, /* mayVanish= */ false);
            model.run(STEPS);

            assertThat(model.evictions()).isPositive();
          }
        });
  }

  @ParameterizedTest
  @EnumSource(names = "GDSF", mode = EnumSource.Mode.EXCLUDE)
  void randomOperations_underEveryOtherPolicy_reportEachLossOnce(Kind kind) {
    forEachSeed(
        seed -> {
          try (Rig rig =
              Setup.PLAIN.rig().seed(seed).eviction(kind).flashMegabytes(1).heap(16).build()) {
            var model = new Model(rig, seed, 1500, /* mayVanish= */ false);
            model.run(STEPS);
            assertThat(model.evictions()).isPositive();
          }
        });
  }

  @EverySetup
  void randomOperations_whenOverloaded_neverReadAnOldValue(Setup setup) {
    forEachSeed(
        seed -> {
          try (Rig rig = setup.rig().seed(seed).navy(n -> n.withMaxConcurrentInserts(2)).build()) {
            new Model(rig, seed, 100, /* mayVanish= */ true).run(STEPS);
            assertThat(rig.losses(Loss.OVERLOADED)).isPositive();
          }
        });
  }

  @ParameterizedTest
  @MethodSource("io.spillway.tiers.Setup#onFlash")
  void randomOperations_underEveryFault_neverReadAnOldValue(Setup setup) {
    forEachSeed(
        seed -> {
          try (Rig rig = setup.rig().seed(seed).flashMegabytes(1).build()) {
            rig.device.failingEveryWay(0.03);
            var model = new Model(rig, seed, 200, /* mayVanish= */ true);
            model.run(STEPS);
            assertThat(model.hits()).isGreaterThan(STEPS / 20);
            assertThat(rig.device.injected(Fault.LOST_WRITE)).isPositive();
          }
        });
  }

  private static void forEachSeed(LongConsumer test) {
    for (long seed = 1; seed <= SEEDS; seed++) {
      try {
        test.accept(seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("With seed " + seed + ": " + e.getMessage(), e);
      }
    }
  }
}
