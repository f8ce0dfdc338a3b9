package io.spillway.navy.admission;

import java.time.InstantSource;
import java.util.Random;
import java.util.function.LongSupplier;

/**
 * Holds each day's writes to a budget, and spreads them over the day.
 *
 * <p>The allowance grows evenly through the day. The chance of admission is proportional to what is
 * left of it, so it settles wherever writes keep pace, with no interval in which a burst could
 * overshoot. What the device really wrote is what counts, headers, reinsertions and bucket rewrites
 * included. Large items get a lower chance, since a byte of them earns fewer hits.
 *
 * <p>A load that comes in bursts would leave unspent whatever accrues after the day's last one. So
 * the allowance runs ahead of the clock by the longest lull of today or yesterday, though never
 * beyond the day's budget.
 */
final class DynamicRandom implements AdmissionPolicy {
  private static final long DAY_MILLIS = 86_400_000;

  // In days' budgets.
  private static final double MIN_LEAD = 0.02;
  private static final double ADMITS_ALL_AT = 0.0025;

  private static final double TYPICAL_BYTES = 4096;
  private static final double SIZE_BIAS = 0.3;

  private final double dailyBytes;
  private final LongSupplier bytesWritten;
  private final InstantSource clock;
  private final Random random;

  // Guarded by the monitor.
  private long lastMillis;
  private long dayElapsedMillis;
  private long writtenBeforeToday;
  private double leastBehind;
  private double lullToday;
  private double lullYesterday;

  DynamicRandom(long dailyBytes, LongSupplier bytesWritten, InstantSource clock, Random random) {
    this.dailyBytes = (double) dailyBytes;
    this.bytesWritten = bytesWritten;
    this.clock = clock;
    this.random = random;
    lastMillis = clock.millis();
    writtenBeforeToday = bytesWritten.getAsLong();
  }

  @Override
  public boolean admits(int itemBytes) {
    double chance = allowanceLeft() / ADMITS_ALL_AT;
    return random.nextDouble() < chance * Math.pow(TYPICAL_BYTES / itemBytes, SIZE_BIAS);
  }

  private synchronized double allowanceLeft() {
    long now = clock.millis();
    long written = bytesWritten.getAsLong();
    dayElapsedMillis += Math.max(0, now - lastMillis);
    lastMillis = now;
    if (dayElapsedMillis >= DAY_MILLIS) {
      noteLull(1, (written - writtenBeforeToday) / dailyBytes);
      lullYesterday = lullToday;
      lullToday = 0;
      leastBehind = 0;
      dayElapsedMillis %= DAY_MILLIS;
      writtenBeforeToday = written;
    }
    double time = (double) dayElapsedMillis / DAY_MILLIS;
    double spent = (written - writtenBeforeToday) / dailyBytes;
    noteLull(time, spent);
    double lead = Math.max(MIN_LEAD, Math.max(lullToday, lullYesterday));
    return Math.min(1, time + lead) - spent;
  }

  /** A lull is a time in which writes fell behind the even pace, with budget to spare. */
  private void noteLull(double time, double spent) {
    leastBehind = Math.min(leastBehind, time - spent);
    if (spent < 1 - MIN_LEAD) {
      lullToday = Math.max(lullToday, time - spent - leastBehind);
    }
  }
}
