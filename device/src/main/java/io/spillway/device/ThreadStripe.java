package io.spillway.device;

/** Spreads threads over a few copies of a resource without keeping anything for each thread. */
public final class ThreadStripe {
  private ThreadStripe() {}

  /** Returns the caller's stripe. Threads that were created in a row get different ones. */
  public static int of(int stripes) {
    return ((int) Thread.currentThread().getId() & Integer.MAX_VALUE) % stripes;
  }
}
