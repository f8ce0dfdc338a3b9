package io.spillway.navy.engine;

import com.google.errorprone.annotations.concurrent.GuardedBy;

/**
 * What a namespace holds in one engine. An engine that removes an item unread knows only its
 * rounded size, its <em>weight</em>, so bytes are estimated from the ratio seen at insertion. Items
 * that are lost unread cannot be told to any namespace, and stay counted here.
 */
public final class Usage {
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

  /** Whether the engine has never held an item of the namespace. Unlike the counts, it is exact. */
  public synchronized boolean isUntouched() {
    return weightEverAdded == 0;
  }
}
