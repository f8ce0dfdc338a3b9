package io.spillway.tiers;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.spillway.navy.Driver;
import io.spillway.tiers.heap.Node;
import io.spillway.tiers.lock.KeyLock;
import io.spillway.tiers.nvm.NvmCache;
import io.spillway.tiers.nvm.Persisted;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Puts a persistent store's heap entries on flash, so that the next run finds them. */
final class WriteBack {
  private static final long PATIENCE_NANOS = SECONDS.toNanos(2);

  private final Contents contents;
  private final NvmCache flash;
  private final Persisted persisted;
  private final Driver driver;

  WriteBack(Contents contents, NvmCache flash, Persisted persisted) {
    this.contents = contents;
    this.flash = flash;
    this.persisted = persisted;
    driver = contents.context.tiers().driver();
  }

  /** Gives every dirty entry a clean copy, and leaves the store running. */
  void save() {
    awaitBriefly(() -> !persisted.isUnchecked());
    driver.probeNow();
    List<Node> busy = new ArrayList<>();
    for (Node node : persisted.isKept() ? contents.heap.nodes() : List.<Node>of()) {
      if (!node.isClean()) {
        if (!driver.await(() -> !flash.isBacklogged())) {
          return;
        }
        if (!tryCopyDown(node)) {
          busy.add(node);
        }
      }
    }
    awaitBriefly( // most are a reader's victims, whose spills are about to be queued
        () -> {
          busy.removeIf(this::tryCopyDown);
          return busy.isEmpty();
        });
    driver.await(flash.queuedWritesDone());
  }

  /**
   * Saves, and leaves the namespace to the next store of this name. The store must already refuse
   * new writers.
   *
   * <p>A writer that still holds its key may go on to succeed, in a heap that nobody saves; so that
   * key's copy is killed. A spill that is queued after the contents close writes nothing. If
   * earlier ones do not finish, they could land on top of the next store's removes, so all is given
   * up.
   */
  void saveAndRelease() {
    List<KeyLock> writers = contents.context.locks().held();
    awaitBriefly(() -> writers.stream().allMatch(KeyLock::isReleased));
    List<KeyLock> stragglers = writers.stream().filter(lock -> !lock.isReleased()).toList();
    save();
    contents.silence();
    stragglers.forEach(lock -> flash.kill(lock.key()));
    if (driver.await(flash.lastWritesDone())) {
      flash.release();
      persisted.release();
    } else {
      erase("the device stalled while the cache was closing");
    }
  }

  void erase(@Nullable String reason) {
    contents.silence();
    persisted.erase(reason);
  }

  /** Returns false if the key is locked. */
  private boolean tryCopyDown(Node node) {
    KeyLock lock = contents.context.locks().tryLock(node.key());
    if (lock == null) {
      return false;
    }
    try {
      if (contents.heap.get(node.key()) == node && !contents.isPast(node.deadline())) {
        node.markCopied(); // before its deadline is read, which a reader may be extending
        if (flash.save(node) != null) {
          node.markDirty();
        }
      }
    } finally {
      lock.unlock();
    }
    return true;
  }

  private void awaitBriefly(BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    driver.await(() -> condition.getAsBoolean() || System.nanoTime() - deadline > 0);
  }
}
