package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.Loss;
import io.spillway.tiers.entry.Entry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * Runs random operations on a store beside a map, with Navy's jobs run at random in between. An
 * entry leaves the map when it is overwritten, removed or reported, so a report that is doubled or
 * of an old value finds nothing to match.
 */
final class Model {
  private record Expected(Object value, long deadline) {}

  private final Map<Object, Expected> map = new HashMap<>();
  private final Rig rig;
  private final Random random;
  private final int keys;

  /** Whether entries may vanish unreported, as they do on a failing device. */
  private final boolean mayVanish;

  private long version;
  private long hits;
  private long evictions;
  private long expiries;

  Model(Rig rig, long seed, int keys, boolean mayVanish) {
    this.rig = rig;
    this.random = new Random(seed);
    this.keys = keys;
    this.mayVanish = mayVanish;
    rig.store.watchExpiry(true);
  }

  long hits() {
    return hits;
  }

  long evictions() {
    return evictions;
  }

  long expiries() {
    return expiries;
  }

  void run(int steps) {
    for (int step = 0; step < steps; step++) {
      operate(rig.key(random.nextInt(keys)));
      if (step % 200 < 170) { // and in the rest the queue builds up
        for (int jobs = random.nextInt(4); jobs > 0; jobs--) {
          rig.jobs.runOne();
        }
      }
      takeReports();
      if (step % 2000 == 1999) {
        iterate();
      }
      if (random.nextInt(10_000) == 0) {
        rig.settle();
        takeReports();
        rig.store.clear();
        map.clear();
      }
    }
    expireEverything();
    iterate();
    assertThat(rig.store.evictionCount()).isEqualTo(evictions);
  }

  private void operate(Object key) {
    int choice = random.nextInt(100);
    if (choice < 40) {
      put(key);
    } else if (choice < 65) {
      check(key, rig.store.get(key));
    } else if (choice < 70) {
      check(key, rig.store.peek(key));
    } else if (choice < 73) {
      var result = rig.store.getAsync(key);
      while (!result.isDone()) {
        assertThat(rig.jobs.runOne()).as("a job that completes the read").isTrue();
      }
      check(key, result.join());
    } else if (choice < 80) {
      touch(key);
    } else if (choice < 88) {
      try (LockedKey locked = rig.store.lock(key)) {
        check(key, locked.entry());
      }
    } else if (choice < 96) {
      try (LockedKey locked = rig.store.lock(key)) {
        locked.remove();
        map.remove(key);
      }
    } else if (choice < 99) {
      rig.advance(random.nextInt(200));
    } else {
      rig.jobs.runAll();
    }
  }

  private void put(Object key) {
    int length = random.nextBoolean() ? random.nextInt(200) : 1100 + random.nextInt(6000);
    var entry =
        new Expected(Rig.value(++version, length), random.nextInt(4) == 0 ? soon() : Entry.NEVER);
    map.put(key, entry);
    Rig.put(rig.store, key, entry.value, entry.deadline);
  }

  private void touch(Object key) {
    Entry entry = rig.store.get(key);
    check(key, entry);
    if (entry != null && map.containsKey(key)) {
      long deadline = soon();
      rig.store.touch(entry, deadline);
      map.put(key, new Expected(map.get(key).value, deadline));
    }
  }

  private long soon() {
    return rig.clock.millis() + 1 + random.nextInt(5000);
  }

  private void check(Object key, Entry actual) {
    if (actual != null) {
      hits++;
      assertThat(new Expected(actual.value(), actual.deadline()))
          .as("the entry of %s", key)
          .isEqualTo(map.get(key));
      assertThat(actual.deadline()).isGreaterThan(rig.clock.millis());
    }
    takeReports();
    if (actual == null && !mayVanish) {
      assertThat(isLive(map.get(key))).as("%s was lost unreported", key).isFalse();
    }
  }

  private void takeReports() {
    for (Events.Event event : rig.events.take()) {
      Expected gone = map.remove(event.key());
      assertThat(gone).as("what %s left for %s", event.key(), event.cause()).isNotNull();
      assertThat(event.value()).isEqualTo(gone.value);
      if (event.cause() == Loss.EXPIRED) {
        assertThat(isLive(gone)).as("%s expired early", event.key()).isFalse();
        expiries++;
      } else {
        evictions++;
      }
    }
  }

  private void iterate() {
    Set<Object> given = new HashSet<>();
    rig.store
        .iterator()
        .forEachRemaining(
            entry -> {
              assertThat(given.add(entry.key())).as("%s is given once", entry.key()).isTrue();
              check(entry.key(), entry);
            });
    map.keySet().stream().filter(key -> !given.contains(key)).toList().forEach(k -> check(k, null));
  }

  private void expireEverything() {
    rig.settle();
    rig.advance(10_000);
    takeReports();
    if (!mayVanish) {
      assertThat(map.values()).as("what expiry left").allMatch(this::isLive);
    }
  }

  private boolean isLive(Expected entry) {
    return entry != null && entry.deadline > rig.clock.millis();
  }
}
