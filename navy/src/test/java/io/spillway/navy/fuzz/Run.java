package io.spillway.navy.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.Driver;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import io.spillway.navy.Parcel;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Scan;
import io.spillway.navy.persistence.Catalogue;
import io.spillway.navy.testing.ManualClock;
import io.spillway.navy.testing.ManualScheduler;
import io.spillway.navy.testing.TestKey;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A driver with both engines on an {@link Image}, all on the caller's thread. */
final class Run {
  static final int KEYS = 40;
  private static final int MAX_ENGINE_MEMORY_BYTES = 8 << 20;

  final Driver driver;
  final Catalogue.Line line;
  private final ManualScheduler scheduler = new ManualScheduler();
  private final Namespace namespace;

  Run(Image image) throws IOException {
    var pair = PairConfig.of("main", Image.DEVICE_BYTES).withSmallPercent(75);
    NavyConfig config = NavyConfig.of(List.of(pair)).withClock(new ManualClock());
    driver = Driver.recover(image.device(), image, config, scheduler, new SplittableRandom(1));
    line = driver.catalogue().claim("cache", "main", "");
    namespace = line.namespace();
  }

  /** Odd keys go to BigHash, and even ones to BlockCache. */
  static byte[] value(int id) {
    byte[] value = new byte[id % 2 == 1 ? 20 : id < KEYS ? 1_100 : 7_000];
    Arrays.fill(value, (byte) id);
    return value;
  }

  TestKey key(int id) {
    return id % 8 < 2 ? TestKey.weak(namespace, id, id / 16) : TestKey.strong(namespace, id);
  }

  void put(int id) {
    Item item = key(id).item(value(id), id % 3 == 0 ? Item.NEVER - 1 : Item.NEVER);
    driver.insertAsync(new Change(key(id), item));
    scheduler.runReady();
  }

  void remove(int id) {
    driver.removeAsync(new Change(key(id), null), /* followsInsert= */ false);
    scheduler.runReady();
  }

  /** Counts the hits, and unless the values may be forged, fails on a wrong one. */
  int readAll(boolean mayBeForged) {
    int hits = 0;
    for (int id = 0; id < KEYS; id++) {
      ByteBuffer expected = ByteBuffer.wrap(value(id));
      Boolean isRight = driver.lookup(key(id), item -> item.value().equals(expected));
      if (isRight != null) {
        assertThat(isRight || mayBeForged).as("the value of key %s is right", id).isTrue();
        hits++;
      }
    }
    return hits;
  }

  /** Takes every path that reads what was stored: lookup, scan, rewrite, reclaim and checkpoint. */
  void exercise(boolean mayBeForged) {
    readAll(mayBeForged);
    Scan scan = driver.scan(namespace);
    for (int batches = 0; !scan.next().isEmpty(); batches++) {
      assertThat(batches).isLessThan(10_000);
    }
    assertThat(driver.stats("main").large().memoryBytes()).isLessThan(MAX_ENGINE_MEMORY_BYTES);
    for (int id = 0; id < KEYS; id += 3) {
      remove(id);
      put(id + 1);
    }
    for (int id = KEYS; id < 3 * KEYS; id += 2) {
      put(id);
    }
    readAll(mayBeForged);
    driver.close();
  }

  private record Change(Key navyKey, Item pack) implements Parcel {
    @Override
    public int sizeBytes() {
      return 0;
    }

    @Override
    public void accepted() {}

    @Override
    public void done(Loss loss) {}
  }
}
