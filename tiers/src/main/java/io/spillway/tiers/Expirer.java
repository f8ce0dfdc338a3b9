package io.spillway.tiers;

import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.Node;
import io.spillway.tiers.lock.KeyLock;
import io.spillway.tiers.nvm.Lookups.Fill;
import org.jspecify.annotations.Nullable;

/**
 * Removes and reports the entries that have expired untouched. A busy key waits for next time. It
 * queues removes like any writer, and is held back like one.
 */
final class Expirer {
  private Expirer() {}

  static long nextDueMillis(Contents contents) {
    long onFlash =
        contents.flash == null ? Entry.NEVER : contents.flash.deadlines().nextDueMillis();
    return Math.min(contents.heap.nextDueMillis(), onFlash);
  }

  static void expireDue(Contents contents) {
    long now = contents.context.clock().millis();
    for (Node node; (node = contents.heap.pollDue(now)) != null; ) {
      if (node.deadline() <= now) {
        expire(contents, node);
      }
      contents.heap.reschedule(node); // unless it is gone
      contents.awaitRoom();
    }
    Contents.Flash flash = contents.flash;
    while (flash != null && flash.deadlines().nextDueMillis() <= now) {
      for (long hash : flash.deadlines().poll(now)) {
        for (Object key : flash.keys().withHash(hash)) {
          long deadline = expireKey(contents, key, now);
          if (deadline != Entry.NEVER) {
            flash.deadlines().add(hash, Math.max(deadline, now + 1));
          }
          contents.awaitRoom();
        }
      }
    }
  }

  private static void expire(Contents contents, Node node) {
    KeyLock lock = contents.context.locks().tryLock(node.key());
    if (lock == null) {
      return;
    }
    try {
      if (contents.heap.get(node.key()) != node) {
        contents.heap.remove(node); // its key was mutated, if it is not gone already
      } else if (contents.isPast(node.deadline())) {
        contents.expire(node);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Returns when the key is next worth a look. */
  private static long expireKey(Contents contents, Object key, long now) {
    KeyLock lock = contents.context.locks().tryLock(key);
    if (lock == null) {
      return now;
    }
    try {
      return deadlineOf(contents.findLive(key, Fill.NO));
    } finally {
      lock.unlock();
    }
  }

  private static long deadlineOf(@Nullable Entry entry) {
    return entry == null ? Entry.NEVER : entry.deadline();
  }
}
