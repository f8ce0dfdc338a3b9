package io.spillway.tiers;

import io.spillway.navy.Driver;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.scheduler.DaemonThreads;
import io.spillway.navy.scheduler.Housekeeper;
import io.spillway.tiers.heap.HeapBudget;
import io.spillway.tiers.lock.KeyLocks;
import io.spillway.tiers.nvm.ItemCodec;
import io.spillway.tiers.nvm.OpaqueKeyCheck;
import io.spillway.tiers.nvm.Persisted;
import java.io.Closeable;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** What one manager's stores share: the flash driver, a heap budget and an expiry timer. */
public final class Tiers implements Closeable {
  private final @Nullable Driver driver;
  private final InstantSource clock;
  private final Housekeeper housekeeper;
  private final HeapBudget budget;
  private final ExpiryTimer expiryTimer;
  private final List<Store> stores = new CopyOnWriteArrayList<>();

  /** Takes over the driver, which is null if there is no flash. */
  public Tiers(@Nullable Driver driver, InstantSource clock) {
    this(driver, clock, new DaemonThreads("spillway-expiry"), Runtime.getRuntime().maxMemory() / 8);
  }

  Tiers(@Nullable Driver driver, InstantSource clock, Housekeeper housekeeper, long budgetBytes) {
    this.driver = driver;
    this.clock = clock;
    this.housekeeper = housekeeper;
    budget = new HeapBudget(budgetBytes);
    expiryTimer = new ExpiryTimer(stores, housekeeper, clock);
  }

  public Store createStore(StoreConfig config, StoreListener listener) {
    var items = new ItemCodec(config.name(), config.keys(), config.values(), config.persisted());
    var context =
        new StoreContext(
            this, clock, new KeyLocks(), items, config.admission(), new Reports(listener));
    var store = new Store(context, config);
    stores.add(store);
    Persisted persisted = config.persisted();
    Contents.Flash flash = store.contents().flash;
    if (persisted != null && persisted.hasOpaqueKeys() && flash != null) {
      housekeeper.schedule(new OpaqueKeyCheck(flash.cache(), persisted), 0);
    }
    return store;
  }

  /** Makes the persistent stores' entries, the heap's included, survive the machine. */
  public void save() {
    stores.forEach(Store::save);
    if (driver != null) {
      driver.save();
    }
  }

  @Override
  public void close() {
    stores.forEach(Store::close);
    housekeeper.close();
    if (driver != null) {
      driver.close();
    }
  }

  Driver driver() {
    if (driver == null) {
      throw new IllegalArgumentException("Flash is turned off, so there is no engine pair");
    }
    return driver;
  }

  /** Opens a store's next namespace, or returns null if it lives on the heap alone. */
  @Nullable Namespace openNamespace(StoreConfig config) {
    boolean offHeap = config.offHeap() && driver != null && driver.hasOffHeap();
    String pair = config.pair() != null ? config.pair() : offHeap ? NavyConfig.OFF_HEAP : null;
    if (pair == null) {
      return null;
    }
    Namespace namespace =
        config.persisted() != null
            ? config.persisted().nextNamespace()
            : driver().openNamespace(pair, RemoveCallback.NONE);
    if (offHeap) {
      driver().useOffHeap(namespace);
    }
    return namespace;
  }

  HeapBudget budget() {
    return budget;
  }

  ExpiryTimer expiryTimer() {
    return expiryTimer;
  }

  /** Who gives way when the budget is exceeded: the asker, unless it has well below the most. */
  Contents budgetPayer(Contents asker) {
    long askerBytes = asker.heap.bytes();
    if (askerBytes * 2 >= budget.usedBytes()) {
      return asker;
    }
    Contents payer = asker;
    long most = askerBytes + askerBytes / 4;
    for (Store store : stores) {
      Contents other = store.contents();
      long bytes = other.heap.limit().sharesBudget() ? other.heap.bytes() : 0;
      if (bytes > most) {
        payer = other;
        most = bytes;
      }
    }
    return payer;
  }

  void closed(Store store) {
    stores.remove(store);
  }
}
