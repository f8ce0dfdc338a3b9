package io.spillway.bench.replay;

import java.io.PrintStream;
import java.util.concurrent.TimeUnit;

/** Continues a line with how far one replay has come, at most every few seconds. */
final class Progress {
  private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final int REQUESTS_PER_LOOK = 1024;

  private final PrintStream out;
  private long printedNanos = System.nanoTime();

  Progress(PrintStream out) {
    this.out = out;
  }

  void reached(int request, int requests) {
    if (request % REQUESTS_PER_LOOK == 0 && System.nanoTime() - printedNanos > PERIOD_NANOS) {
      out.print(100L * request / requests + "% ");
      out.flush();
      printedNanos = System.nanoTime();
    }
  }
}
