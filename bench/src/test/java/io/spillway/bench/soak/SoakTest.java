package io.spillway.bench.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class SoakTest {
  private static final int KEY = 7;
  private static final long DEADLINE = 1_000;

  private final Ledger ledger = new Ledger(2);

  @Test
  void load_briefly_hasNoFault(@TempDir Path directory) throws InterruptedException {
    try (var load = new Load(directory, 2, 0)) {
      load.start();
      await().until(() -> load.operations() >= 2_000 || load.faultCount() > 0);
      load.stop();

      assertThat(load.takeFaults()).isEmpty();
      assertThat(Gauge.FLASH_FILE.read(directory)).isPositive();
    }
  }

  @Test
  void check_overwritten_isStale() {
    byte[] old = put();
    read(put(), 0);

    assertStale(old, 0);
  }

  @Test
  void check_removed_isStale() {
    byte[] old = put();
    ledger.recordRemove(KEY);

    assertStale(old, 0);
    read(put(), 0);
  }

  @Test
  void check_cleared_isStale() {
    byte[] old = put();
    ledger.clear(() -> {});

    assertStale(old, 0);
    read(put(), 0);
  }

  @Test
  void check_expired_isStale() {
    byte[] value = put();

    read(value, DEADLINE);
    assertStale(value, 2 * DEADLINE);
  }

  @Test
  void check_damagedOrMisplaced_fails() {
    byte[] value = put();
    value[value.length - 1] ^= 1;

    assertThatIllegalStateException().isThrownBy(() -> read(value, 0));
    assertThatIllegalStateException().isThrownBy(() -> read(ledger.nextValue(KEY + 1), 0));
  }

  @Test
  void trend_growth_countsOnlyAfterWarmUp() {
    assertThat(Gauge.Trend.of(List.of(1.0, 20.0, 20.0, 20.5)).isFlat()).isTrue();
    assertThat(Gauge.Trend.of(List.of(19.0, 20.0, 21.0, 22.0)).isFlat()).isFalse();
  }

  private byte[] put() {
    byte[] value = ledger.nextValue(KEY);
    ledger.recordPut(KEY, DEADLINE);
    return value;
  }

  private void read(byte[] value, long nowMillis) {
    ledger.check(KEY, ledger.oldestAllowed(KEY, nowMillis), value);
  }

  private void assertStale(byte[] value, long nowMillis) {
    assertThatIllegalStateException()
        .isThrownBy(() -> read(value, nowMillis))
        .withMessageStartingWith("Stale read of key " + KEY);
  }
}
