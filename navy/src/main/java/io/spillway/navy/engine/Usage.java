package io.spillway.navy.engine;

import com.google.errorprone.annotations.concurrent.GuardedBy;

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

  @GuardedBy("this")
  private long entries;

  @GuardedBy("this")
  private long weight;

  @GuardedBy("this")
  private double bytesEverAdded;

  @GuardedBy("this")
  private double weightEverAdded;

  public synchronized void add(int itemBytes, int itemWeight) {
    entries++;
    weight += itemWeight;
    bytesEverAdded += itemBytes;
    weightEverAdded += itemWeight;
  }

  public synchronized void subtract(int itemWeight) {
    entries--;
    weight -= itemWeight;
  }

  public synchronized long entries() {
    return Math.max(0, entries);
  }

  public synchronized long bytes() {
    return weight <= 0 ? 0 : Math.round(weight * (bytesEverAdded / weightEverAdded));
  }

  public synchronized Figures figures() {
    return new Figures(entries(), Math.max(0, weight), bytes());
  }

  /** Takes up an earlier run's counts, which may be a little out of date. */
  public synchronized void restore(Figures figures) {
    entries = figures.entries;
    weight = figures.weight;
    bytesEverAdded = Math.max(1, figures.bytes);
    weightEverAdded = Math.max(1, figures.weight);
  }

  /** Whether the engine has never held an item of the namespace. Unlike the counts, it is exact. */
  public synchronized boolean isUntouched() {
    return weightEverAdded == 0;
  }
}
