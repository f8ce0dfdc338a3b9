package io.spillway.navy;

import io.spillway.device.testing.FaultyDevice;
import io.spillway.navy.blockcache.Eviction;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.engine.Scan;
import io.spillway.navy.testing.ManualClock;
import io.spillway.navy.testing.ManualScheduler;
import io.spillway.navy.testing.TestKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** A driver on a faulty device, all of whose work runs on the test's own thread. */
final class Rig {
  static final int KB = 1 << 10;
  static final int MB = 1 << 20;

  final ManualClock clock = new ManualClock();
  final ManualScheduler scheduler = new ManualScheduler();
  final FaultyDevice device;
  final Driver driver;
  final Namespace namespace;
  RemoveCallback callback = RemoveCallback.NONE;

  Rig(PairConfig pair) {
    this(0, 1, config -> config, pair);
  }

  Rig(long seed, int alignment, UnaryOperator<NavyConfig> tuning, PairConfig... pairs) {
    this(seed, alignment, /* asynchronous= */ false, tuning, pairs);
  }

  Rig(
      long seed,
      int alignment,
      boolean asynchronous,
      UnaryOperator<NavyConfig> tuning,
      PairConfig... pairs) {
    long size = List.of(pairs).stream().mapToLong(PairConfig::sizeBytes).sum();
    device = FaultyDevice.seeded(seed, size, alignment);
    if (asynchronous) {
      device.asynchronous();
    }
    NavyConfig config = tuning.apply(NavyConfig.of(List.of(pairs)).withClock(clock));
    driver = new Driver(device, config, scheduler, new SplittableRandom(seed));
    namespace = driver.openNamespace(pairs[0].name(), departure -> callback.onRemove(departure));
  }

  static Rig asynchronous(PairConfig pair) {
    return new Rig(0, 4 * KB, /* asynchronous= */ true, config -> config, pair);
  }

  static PairConfig blockCache(long sizeBytes) {
    return PairConfig.of("main", sizeBytes).withEviction(Eviction.of(Eviction.Kind.FIFO));
  }

  static PairConfig withBigHash(long sizeBytes) {
    return blockCache(sizeBytes).withSmallPercent(50);
  }

  static byte[] value(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  static byte[] bytesOf(Item item) {
    byte[] bytes = new byte[item.value().remaining()];
    item.value().get(bytes);
    return bytes;
  }

  TestKey key(long id) {
    return TestKey.strong(namespace, id);
  }

  Loss put(long id, int length) {
    return put(key(id), value(id, length), Item.NEVER);
  }

  Loss put(TestKey key, byte[] value, long deadline) {
    var parcel = new AwaitedParcel(key, key.item(value, deadline));
    Loss refusal = driver.insertAsync(parcel);
    if (refusal != null) {
      remove(key);
      return refusal;
    }
    scheduler.runReady();
    return parcel.await();
  }

  void remove(TestKey key) {
    driver.removeAsync(new AwaitedParcel(key, null), false);
    scheduler.runReady();
  }

  byte[] get(long id) {
    return get(key(id));
  }

  byte[] get(TestKey key) {
    return driver.lookup(key.used(1), Rig::bytesOf);
  }

  /** How many of the keys from 0 hold what {@link #put(long, int)} gave them. */
  long countHits(long keys, int length) {
    long hits = 0;
    for (long id = 0; id < keys; id++) {
      byte[] found = get(id);
      if (found != null && !Arrays.equals(found, value(id, length))) {
        throw new AssertionError("Wrong bytes for key " + id);
      }
      hits += found == null ? 0 : 1;
    }
    return hits;
  }

  List<Long> scan() {
    List<Long> ids = new ArrayList<>();
    Scan scan = driver.scan(namespace);
    for (List<Item> items = scan.next(); !items.isEmpty(); items = scan.next()) {
      items.forEach(item -> ids.add(TestKey.idOf(item)));
    }
    return ids;
  }

  PairStats stats() {
    return driver.stats("main");
  }

  long lost(Loss cause) {
    return stats().losses().get(cause);
  }
}
