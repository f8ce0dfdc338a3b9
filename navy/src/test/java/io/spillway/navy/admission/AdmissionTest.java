package io.spillway.navy.admission;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.testing.ManualClock;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

final class AdmissionTest {
  private static final int MINUTES = 24 * 60;
  private static final int ITEM_BYTES = 4096;
  private static final long BUDGET = 20L * MINUTES * ITEM_BYTES;

  private final ManualClock clock = new ManualClock();
  private long written;
  private final AdmissionPolicy policy = new Admission(1, BUDGET).start(() -> written, clock, 1);

  /** Each is the load in a minute of the day, in budgets, and averages three. */
  static Stream<Named<IntToDoubleFunction>> loads() {
    return Stream.of(
        Named.of("steady", minute -> 3),
        Named.of("day and night", minute -> 3 + 3 * Math.sin(2 * Math.PI * minute / MINUTES)),
        Named.of("hourly bursts", minute -> minute % 60 < 6 ? 30 : 0),
        Named.of("four bursts a day", minute -> minute % 360 < 30 ? 36 : 0),
        Named.of("one burst, late", minute -> minute >= 1_300 && minute < 1_360 ? 72 : 0),
        Named.of("bursts on a trickle", minute -> minute % 240 < 20 ? 30.5 : 0.5));
  }

  @ParameterizedTest
  @MethodSource("loads")
  void threeTimesTheBudget_endsEachDayWithinFivePercent(IntToDoubleFunction load) {
    for (int day = 0; day < 3; day++) {
      assertThat(run(MINUTES, load, 1.3)).isBetween(0.95, 1.01);
    }
  }

  @Test
  void oneBurstAtTheStartOfEachDay_getsTheWholeBudgetOnceItHasBeenSeen() {
    IntToDoubleFunction load = minute -> minute < 60 ? 72 : 0;
    assertThat(run(MINUTES, load, 1)).isLessThan(1.0);
    assertThat(run(MINUTES, load, 1)).isBetween(0.95, 1.01);
  }

  @Test
  void steadyOverload_isSpreadOverTheDay() {
    assertThat(run(MINUTES / 2, minute -> 3, 1)).isBetween(0.48, 0.54);
  }

  @Test
  void whatTheDeviceReallyWrites_isWhatCounts() {
    assertThat(run(MINUTES, minute -> 1, 40)).isBetween(0.95, 1.01);
  }

  @Test
  void underTheBudget_everythingIsAdmitted() {
    assertThat(run(MINUTES, minute -> 0.5, 1)).isEqualTo(0.5);
  }

  @Test
  void whenShort_smallItemsArePreferred() {
    run(600, minute -> 3, 1);
    assertThat(admitted(policy, 100)).isGreaterThan(2 * admitted(policy, 1 << 20));
  }

  @Test
  void rejectRandom_admitsItsShare() {
    assertThat(admitted(new Admission(0.25, 0).start(() -> 0, clock, 1), 100))
        .isBetween(2_300L, 2_700L);
  }

  private static long admitted(AdmissionPolicy policy, int bytes) {
    return IntStream.range(0, 10_000).filter(i -> policy.admits(bytes)).count();
  }

  /** Returns the budgets that were written. */
  private double run(int minutes, IntToDoubleFunction load, double amplification) {
    long before = written;
    for (int minute = 0; minute < minutes; minute++) {
      for (long i = Math.round(20 * load.applyAsDouble(minute)); i > 0; i--) {
        written += policy.admits(ITEM_BYTES) ? (long) (ITEM_BYTES * amplification) : 0;
      }
      clock.advance(60_000);
    }
    return (double) (written - before) / BUDGET;
  }
}
