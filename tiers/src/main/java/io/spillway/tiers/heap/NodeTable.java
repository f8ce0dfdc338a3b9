package io.spillway.tiers.heap;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A hash table chained through the nodes themselves, which saves a hit the cache miss that a map's
 * own entry would cost. Readers take no lock. Writers hold the given monitor, and run no user code:
 * they add only keys that are absent, and remove by identity, even if the key has been mutated.
 *
 * <p>A removed node keeps its link, so a reader that stands on it goes on. Growing relinks nodes,
 * and can lead a reader past its key; so a miss counts only if no growth overlapped it.
 */
final class NodeTable implements Iterable<Node> {
  private static final VarHandle BUCKET = MethodHandles.arrayElementVarHandle(Node[].class);
  private static final int MAX_BUCKETS = 1 << 30;

  private final Object monitor;

  // Written under the monitor.
  private volatile Node[] buckets = new Node[16];
  private volatile boolean growing;
  private long size;

  NodeTable(Object monitor) {
    this.monitor = monitor;
  }

  @Nullable Node get(Object key) {
    int hash = key.hashCode();
    while (true) {
      Node[] table = buckets;
      for (Node node = head(table, bucketOf(hash, table)); node != null; node = node.nextInBucket) {
        if (node.keyHash == hash && (node.key() == key || key.equals(node.key()))) {
          return node;
        }
      }
      if (!growing && table == buckets) {
        return null;
      }
      awaitGrowth();
    }
  }

  long size() {
    return size;
  }

  void add(Node node) {
    if (size >= buckets.length / 2 && buckets.length < MAX_BUCKETS) {
      grow();
    }
    link(node, buckets);
    size++;
  }

  void remove(Node node) {
    Node[] table = buckets;
    int bucket = bucketOf(node.keyHash, table);
    Node previous = null;
    for (Node at = head(table, bucket); at != null; previous = at, at = at.nextInBucket) {
      if (at == node) {
        if (previous == null) {
          BUCKET.setVolatile(table, bucket, node.nextInBucket);
        } else {
          previous.nextInBucket = node.nextInBucket;
        }
        size--;
        return;
      }
    }
  }

  /** Buckets rise with spread hashes at any size, so a walk by them survives growth. */
  @Override
  public Iterator<Node> iterator() {
    return new Iterator<>() {
      private static final int BUCKETS_AT_ONCE = 16;

      private final Queue<Node> batch = new ArrayDeque<>();
      private long nextHash;

      @Override
      public boolean hasNext() {
        while (batch.isEmpty() && nextHash >>> Integer.SIZE == 0) {
          synchronized (monitor) {
            Node[] table = buckets;
            int shift = shift(table);
            int first = (int) (nextHash >>> shift);
            int end = Math.min(table.length, first + BUCKETS_AT_ONCE);
            for (int bucket = first; bucket < end; bucket++) {
              for (Node node = head(table, bucket); node != null; node = node.nextInBucket) {
                batch.add(node);
              }
            }
            nextHash = (long) end << shift;
          }
        }
        return !batch.isEmpty();
      }

      @Override
      public Node next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return batch.remove();
      }
    };
  }

  private void awaitGrowth() {
    synchronized (monitor) {
      assert !growing;
    }
  }

  private void grow() {
    Node[] old = buckets;
    Node[] grown = new Node[2 * old.length];
    growing = true;
    for (Node first : old) {
      for (Node node = first, next; node != null; node = next) {
        next = node.nextInBucket;
        node.nextInBucket = null;
        link(node, grown);
      }
    }
    buckets = grown;
    growing = false;
  }

  /** At the end of its chain, so that what has lasted longest, and is hit most, is found first. */
  private static void link(Node node, Node[] table) {
    int bucket = bucketOf(node.keyHash, table);
    Node last = null;
    for (Node at = head(table, bucket); at != null; at = at.nextInBucket) {
      last = at;
    }
    if (last == null) {
      BUCKET.setVolatile(table, bucket, node);
    } else {
      last.nextInBucket = node;
    }
  }

  private static @Nullable Node head(Node[] table, int bucket) {
    return (Node) BUCKET.getVolatile(table, bucket);
  }

  private static int bucketOf(int hashCode, Node[] table) {
    return (hashCode * 0x9E3779B9) >>> shift(table);
  }

  private static int shift(Node[] table) {
    return Integer.numberOfLeadingZeros(table.length) + 1;
  }
}
