package io.spillway.tiers.nvm;

import io.spillway.navy.Driver;
import io.spillway.navy.Parcel;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Scan;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Removes the items that an earlier run stored under opaque keys whose hashes are not the same in
 * this one. {@link Persisted} says why.
 */
public final class OpaqueKeyCheck implements Runnable {
  private final NvmCache cache;
  private final Persisted persisted;
  private final AtomicInteger queued = new AtomicInteger();

  public OpaqueKeyCheck(NvmCache cache, Persisted persisted) {
    this.cache = cache;
    this.persisted = persisted;
  }

  @Override
  public void run() {
    Driver driver = cache.driver();
    Scan scan = driver.scan(cache.namespace());
    for (List<Item> items = scan.next(); !items.isEmpty(); items = scan.next()) {
      if (cache.upper().isClosed()) {
        return;
      }
      for (Item item : items) {
        if (Key.isWeak(item.hash()) && cache.items().keyOf(item) == null) {
          cache.countLoss(Loss.UNREADABLE);
          driver.removeAsync(new Misplaced(item), /* followsInsert= */ false);
          driver.awaitRoom();
        }
      }
    }
    if (driver.await(() -> queued.get() == 0) && !cache.upper().isClosed()) {
      persisted.opaqueKeysChecked();
    }
  }

  /** The removal of one very item, by its bytes. */
  private final class Misplaced implements Parcel, Key {
    private final Item item;

    Misplaced(Item item) {
      this.item = item;
    }

    @Override
    public long hash() {
      return item.hash();
    }

    @Override
    public Namespace namespace() {
      return cache.namespace();
    }

    @Override
    public boolean matches(ByteBuffer storedKey) {
      return storedKey.equals(item.key());
    }

    @Override
    public Key navyKey() {
      return this;
    }

    @Override
    public int sizeBytes() {
      return item.sizeBytes();
    }

    @Override
    public void accepted() {
      queued.incrementAndGet();
    }

    @Override
    public @Nullable Item pack() {
      return null;
    }

    @Override
    public void done(@Nullable Loss loss) {
      queued.decrementAndGet();
    }
  }
}
