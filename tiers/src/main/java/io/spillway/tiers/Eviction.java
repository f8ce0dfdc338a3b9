package io.spillway.tiers;

import io.spillway.navy.engine.Loss;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.heap.Node;
import io.spillway.tiers.lock.KeyLock;

/**
 * Brings heap tiers back within their bounds, on the thread that pushed them over. It only ever
 * try-locks, so a key that someone is slow with costs nobody else anything.
 */
enum Eviction {
  /** After a write: waits for the write queue between victims. */
  BY_WRITER,
  /** After a fill: never waits. */
  BY_READER,
  /** After an asynchronous fill: never waits, and runs no listener. */
  BY_IO_THREAD;

  /** After this many victims that cannot go, the excess is left to the next caller. */
  private static final int MAX_BUSY_VICTIMS = 16;

  void run(Contents contents) {
    int busy = 0;
    for (Node victim; busy < MAX_BUSY_VICTIMS && (victim = contents.heap.victim(false)) != null; ) {
      busy += evict(contents, victim) ? 0 : 1;
    }
    Tiers tiers = contents.context.tiers();
    while (busy < MAX_BUSY_VICTIMS
        && contents.heap.limit().sharesBudget()
        && tiers.budget().isExceeded()) {
      Contents payer = tiers.budgetPayer(contents);
      Node victim = payer.heap.victim(/* forBudget= */ true);
      busy += victim != null && evict(payer, victim) ? 0 : 1;
    }
  }

  private boolean evict(Contents contents, Node victim) {
    KeyLock lock = null;
    boolean evicted = false;
    try {
      lock = contents.context.locks().tryLock(victim.key());
      evicted = lock != null && evictLocked(contents, victim);
    } finally {
      if (!evicted) {
        contents.heap.restore(victim);
      }
      if (lock != null) {
        lock.unlock();
      }
    }
    if (this == BY_WRITER) {
      contents.awaitRoom();
    }
    return evicted;
  }

  private boolean evictLocked(Contents contents, Node victim) {
    if (contents.heap.get(victim.key()) != victim) {
      contents.heap.remove(victim); // it was removed since it was chosen, or its key was mutated
      return true;
    }
    if (ValueCodec.holdMillis(victim.value()) > 0) {
      return false;
    }
    if (contents.isPast(victim.deadline())) {
      if (this == BY_IO_THREAD && contents.context.reports().watchesExpiry) {
        return false;
      }
      contents.expire(victim);
      return true;
    }
    if (contents.flash == null) {
      contents.heap.remove(victim);
      contents.lost(victim.key(), victim.value(), Loss.EVICTED);
      return true;
    }
    if (victim.isClean()) {
      contents.flash.cache().leaveClean(victim, victim.takeHits());
    } else {
      boolean hadCopy = victim.isCopied();
      victim.markMayHaveCopy(); // it comes back if anything throws, perhaps after it was stored
      contents.flash.cache().spill(victim, victim.takeHits(), hadCopy);
    }
    contents.heap.remove(victim);
    return true;
  }
}
