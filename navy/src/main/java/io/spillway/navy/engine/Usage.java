package io.spillway.navy.engine;

import java.util.concurrent.atomic.LongAdder;

/**
 * What a namespace holds in one engine. An engine that removes an item unread knows only its
 * rounded size, its <em>weight</em>, so bytes are estimated from the ratio seen at insertion. Items
 * that are lost unread cannot be told to any namespace, and stay counted here.
 */
public final class Usage {

  /** The counts, as they are kept across runs. */
  public record Figures(long entries, long weight, long bytes) {
    public static final Figures NONE = new Figures(0, 0, 0);
  }

  private final LongAdder entries = new LongAdder();
  private final LongAdder bytesAdded = new LongAdder();
  private final LongAdder weightAdded = new LongAdder();
  private final LongAdder weightRemoved = new LongAdder();

  public void add(int itemBytes, int itemWeight) {
    entries.increment();
    bytesAdded.add(itemBytes);
    weightAdded.add(itemWeight);
  }

  public void subtract(int itemWeight) {
    entries.decrement();
    weightRemoved.add(itemWeight);
  }

  public long entries() {
    return Math.max(0, entries.sum());
  }

  public long bytes() {
    double bytesPerWeight = (double) bytesAdded.sum() / (double) Math.max(1, weightAdded.sum());
    return Math.round((double) weight() * bytesPerWeight);
  }

  public Figures figures() {
    return new Figures(entries(), weight(), bytes());
  }

  /** Takes up an earlier run's counts, which may be a little out of date, before any other use. */
  public void restore(Figures figures) {
    entries.add(figures.entries - entries.sum());
    bytesAdded.add(Math.max(1, figures.bytes) - bytesAdded.sum());
    weightAdded.add(Math.max(1, figures.weight) - weightAdded.sum());
    weightRemoved.add(weightAdded.sum() - figures.weight - weightRemoved.sum());
  }

  /** Whether the engine has never held an item of the namespace. Unlike the counts, it is exact. */
  public boolean isUntouched() {
    return weightAdded.sum() == 0;
  }

  private long weight() {
    return Math.max(0, weightAdded.sum() - weightRemoved.sum());
  }
}
