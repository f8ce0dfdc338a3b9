package io.spillway.navy.engine;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.time.InstantSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rests a failing device. After a few failed writes in a row, inserts are refused for a pause that
 * doubles with each probe that fails. The first inserts after a pause are the probe, and one
 * successful write ends the outage. Removes go on throughout, so nothing stale outlives it.
 */
public final class DeviceHealth {
  private static final Logger LOG = LoggerFactory.getLogger(DeviceHealth.class);

  private static final int TOLERATED_FAILURES = 2;
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 10_000;
  private static final long QUIET_MILLIS = 60_000;

  private final InstantSource clock;

  // Written under this object's monitor.
  private volatile int failuresInARow;
  private volatile long pausedUntilMillis;

  @GuardedBy("this")
  private long pauseMillis;

  @GuardedBy("this")
  private long quietUntilMillis = Long.MIN_VALUE;

  @GuardedBy("this")
  private boolean closed;

  public DeviceHealth(InstantSource clock) {
    this.clock = clock;
  }

  /** Whether writes have been failing, with no success since. */
  public boolean isFailing() {
    return failuresInARow > TOLERATED_FAILURES;
  }

  public boolean acceptsInserts() {
    if (!isFailing()) {
      return true;
    }
    long remaining = pausedUntilMillis - clock.millis();
    return remaining <= 0 || remaining > LONGEST_PAUSE_MILLIS; // the clock was set back
  }

  /** Makes the next inserts a probe, however long the pause had to run. */
  public synchronized void endPause() {
    pausedUntilMillis = clock.millis();
  }

  /** The device is being closed, and I/O that fails from now on is no news. */
  public synchronized void close() {
    closed = true;
  }

  synchronized void readFailed(IOException cause) {
    warnOnce(cause);
  }

  synchronized void writeFailed(IOException cause) {
    warnOnce(cause);
    if (acceptsInserts()) { // during a pause it is a remove, or was under way, and so no probe
      pauseMillis =
          isFailing() ? Math.min(LONGEST_PAUSE_MILLIS, 2 * pauseMillis) : FIRST_PAUSE_MILLIS;
      pausedUntilMillis = clock.millis() + pauseMillis;
      failuresInARow = Math.min(failuresInARow, TOLERATED_FAILURES) + 1;
    }
  }

  void writeSucceeded() {
    if (failuresInARow > 0) {
      recover();
    }
  }

  private synchronized void recover() {
    if (isFailing()) {
      LOG.info("The flash device works again; spilling has resumed");
    }
    failuresInARow = 0;
  }

  /** Failures are one episode, with one warning, until a minute passes without any. */
  @GuardedBy("this")
  private void warnOnce(IOException cause) {
    long now = clock.millis();
    if (now >= quietUntilMillis && !isFailing() && !closed) {
      LOG.warn(
          "The flash device failed: {}. Entries that it cannot keep become misses, and spilling"
              + " resumes by itself when it works again.",
          cause.toString());
    }
    quietUntilMillis = now + QUIET_MILLIS;
  }
}
