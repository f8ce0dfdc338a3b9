package io.spillway.tiers;

import io.spillway.navy.persistence.Catalogue;
import io.spillway.tiers.codec.Codecs;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import io.spillway.tiers.nvm.ItemAdmission;
import io.spillway.tiers.nvm.Persisted;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One named cache through all of a simulation's runs: its user's calls, and what they may see. */
final class SimulatedCache {
  final String name;
  final List<KeyHistory> keys;
  String pair;

  private final Simulation simulation;
  private final Scenario scenario;
  private final RandomGenerator random;
  private int version;

  /** The terms of the last opening that returned. Entries from any other terms are stale. */
  private String terms = "";

  private boolean persistent;

  /** Null while it is not open. */
  private Store store;

  private ValueCodec values;

  SimulatedCache(String name, String pair, Simulation simulation) {
    this.name = name;
    this.pair = pair;
    this.simulation = simulation;
    scenario = simulation.scenario;
    random = simulation.random;
    keys =
        IntStream.range(0, scenario.keys()).mapToObj(scenario::key).map(KeyHistory::new).toList();
  }

  boolean isOpen() {
    return store != null;
  }

  boolean wasOn(Predicate<String> somePair) {
    return !terms.isEmpty() && somePair.test(terms.substring(0, terms.indexOf(' ')));
  }

  /** Opens it as the provider would, now and then with another version or without persistence. */
  void open(Tiers tiers, Catalogue catalogue) {
    version ^= random.nextInt(30) == 0 ? 1 : 0;
    persistent = random.nextInt(30) != 0;
    String newTerms = persistent ? pair + " version " + version : "";
    simulation.log("open " + name + " on " + newTerms);
    if (!newTerms.equals(terms)) {
      keys.forEach(KeyHistory::excuse);
    }
    Persisted persisted = null;
    Codecs codecs;
    if (persistent) {
      persisted =
          new Persisted(catalogue, name, pair, true, getClass().getClassLoader())
              .withTerm("version", "" + version);
      codecs = Codecs.java(getClass().getClassLoader(), persisted);
    } else {
      catalogue.drop(name, null);
      codecs = Codecs.java(getClass().getClassLoader());
    }
    values = codecs.values(scenario.byValue());
    var config =
        new StoreConfig(
            name,
            heapLimit(),
            pair,
            random.nextInt(8) != 0,
            codecs.keys(),
            values,
            ItemAdmission.ALL,
            persisted);
    Store opened = tiers.createStore(config, new Events());
    if (scenario.byValue() && random.nextInt(4) == 0) {
      BulkLoad.feign(opened);
    }
    opened.watchExpiry(random.nextInt(4) == 0);
    if (simulation.isAlive()) {
      if (!persistent || !newTerms.equals(terms)) {
        keys.forEach(KeyHistory::removed);
      }
      terms = newTerms;
      store = opened;
    }
  }

  void close() {
    simulation.log("close " + name);
    Store closing = store;
    store = null;
    closing.close();
    if (!persistent) {
      keys.forEach(KeyHistory::removed);
    }
  }

  void destroy() {
    simulation.log("destroy " + name);
    Store closing = store;
    store = null;
    dropAll(closing::destroy);
  }

  void clear() {
    simulation.log("clear " + name);
    dropAll(store::clear);
  }

  /** Forgets the store of a process that has ended. */
  void abandon() {
    store = null;
    if (terms.isEmpty()) {
      keys.forEach(KeyHistory::removed);
    }
  }

  void emptyHeap() {
    store.resize(HeapLimit.entries(0));
    store.resize(heapLimit());
  }

  /** Makes one call on a random key, unless a suspended call has that key. */
  void call() {
    KeyHistory key = keys.get(random.nextInt(keys.size()));
    if (key.busy || store == null) {
      return;
    }
    key.busy = true;
    int choice = random.nextInt(20);
    if (choice < 9) {
      put(key);
    } else if (choice < 11) {
      remove(key);
    } else if (choice == 11) {
      failToWrite(key);
    } else if (choice == 12) {
      touch(key);
    } else {
      read(key, choice < 17 ? store.get(key.key) : store.peek(key.key));
    }
    key.busy = false;
  }

  /** Reads every key, and leaves each where it is. Returns how many were there. */
  int readAll() {
    int hits = 0;
    for (KeyHistory key : keys) {
      hits += read(key, store.peek(key.key)) ? 1 : 0;
    }
    return hits;
  }

  /** What an iteration leaves out must be gone, or removing all that it gives would not be. */
  void iterate() {
    simulation.log("iterate " + name);
    Set<KeyHistory> seen = new HashSet<>();
    store
        .iterator()
        .forEachRemaining(
            entry -> {
              KeyHistory key =
                  keys.stream().filter(k -> k.key.equals(entry.key())).findFirst().orElseThrow();
              read(key, entry);
              seen.add(key);
            });
    for (KeyHistory key : keys) {
      if (!seen.contains(key) && simulation.isAlive()) {
        read(key, null);
        key.removed();
      }
    }
  }

  private void put(KeyHistory key) {
    Object value = scenario.value(simulation.nextVersion(), simulation.shapeOf(pair), random);
    long deadline = random.nextInt(4) == 0 ? store.now() + random.nextInt(1, 3000) : Entry.NEVER;
    simulation.log("put " + name + " " + key.key + " = " + simulation.version());
    Object stored = values.store(value);
    try (LockedKey locked = store.lock(key.key)) {
      maybeWriteThrough(key, locked);
      if (simulation.isAlive()) {
        key.beginPut(value, deadline);
        locked.put(stored, deadline);
      }
      if (simulation.isAlive()) {
        key.endPut();
      }
    }
  }

  private void remove(KeyHistory key) {
    simulation.log("remove " + name + " " + key.key);
    try (LockedKey locked = store.lock(key.key)) {
      maybeWriteThrough(key, locked);
      key.excuse();
      locked.remove();
      if (simulation.isAlive()) {
        key.removed();
      }
    }
  }

  /** Once the user's writer has changed the system of record, the old value is stale. */
  private void maybeWriteThrough(KeyHistory key, LockedKey locked) {
    if (random.nextBoolean()) {
      key.excuse();
      locked.prepareWrite();
      if (simulation.isAlive()) {
        key.removed();
        simulation.inUserCode();
      }
    }
  }

  /** A writer that throws leaves the old value. */
  private void failToWrite(KeyHistory key) {
    simulation.log("fail to write " + name + " " + key.key);
    try (LockedKey locked = store.lock(key.key)) {
      key.atRisk();
      locked.prepareWrite();
      simulation.inUserCode();
    }
  }

  private void touch(KeyHistory key) {
    Entry entry = store.get(key.key);
    if (!read(key, entry)) {
      return;
    }
    long deadline = store.now() + random.nextInt(1, 3000);
    simulation.log("touch " + name + " " + key.key + " until " + deadline);
    if (deadline >= entry.deadline()) {
      key.extend(deadline);
      store.touch(entry, deadline);
    } else {
      key.beginPut(values.load(entry.value()), deadline);
      store.touch(entry, deadline);
      if (simulation.isAlive()) {
        key.endPut();
      }
    }
  }

  private boolean read(KeyHistory key, Entry entry) {
    if (!simulation.isAlive()) {
      return false;
    } else if (entry != null) {
      key.checkHit(values.load(entry.value()), entry, store.now());
    } else if (scenario.calm() && key.mustHit(store.now())) {
      throw new AssertionError("Key '" + key.key + "' of " + name + " was lost for no reason");
    }
    return entry != null;
  }

  private void dropAll(Runnable drop) {
    keys.forEach(KeyHistory::excuse);
    drop.run();
    if (simulation.isAlive()) {
      keys.forEach(KeyHistory::removed);
    }
  }

  private HeapLimit heapLimit() {
    return HeapLimit.entries(scenario.heapEntries());
  }
}
