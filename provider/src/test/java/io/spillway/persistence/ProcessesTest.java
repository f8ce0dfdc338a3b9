package io.spillway.persistence;

import static io.spillway.persistence.ChildJvm.awaitNudge;
import static io.spillway.persistence.ChildJvm.say;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.SpillwayCache;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What only a second JVM can show. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "needs signals and a boot id")
class ProcessesTest {
  private static final int KEYS = 300;

  @RegisterExtension final Logged logged = new Logged();
  private Home home;

  record Timeout(String name, TimeUnit unit) implements Serializable {}

  @BeforeEach
  void chooseHome(@TempDir Path directory) {
    home = Home.in(directory).with(Home.BOTH_ENGINES);
  }

  @Test
  void open_whileAnotherProcessHoldsIt_namesIt_andAfterItsExitWithoutCloseIsWarm()
      throws Exception {
    try (var child = new ChildJvm(NeverCloses.class, home)) {
      child.await("filled");
      assertThatThrownBy(home::open)
          .isInstanceOf(CacheException.class)
          .hasMessageContaining("in use by manager home in process " + child.pid());
      child.nudge();
      assertThat(child.awaitExit()).as(child::transcript).isZero();
    }
    home.run(cache -> assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS));
  }

  @Test
  void sigterm_savesTheHeap_andEnumKeysAreFoundByAnotherJvm() throws Exception {
    List<Object> keys = enumKeys();
    try (var child = new ChildJvm(NeverCloses.class, home)) {
      child.await("filled");
      child.terminate();
      child.awaitExit();
    }
    home.run(
        cache -> {
          assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS);
          for (Object key : keys) {
            assertThat(cache.get(key)).isEqualTo(Integer.toString(keys.indexOf(key)));
            assertThat(cache.remove(key)).isTrue();
          }
        });
    home.run(cache -> assertThat(keys).noneMatch(cache::containsKey));
  }

  @Test
  void open_byASecondManagerOfThisJvm_isRefused_andDoesNotLoosenTheLock() throws Exception {
    try (CacheManager first = home.open()) {
      String holder = "in use by manager home in process " + ProcessHandle.current().pid();
      assertThatThrownBy(home::open)
          .isInstanceOf(CacheException.class)
          .hasMessageContaining(holder);
      try (var child = new ChildJvm(NeverCloses.class, home)) {
        assertThat(child.awaitExit()).isOne();
        assertThat(child.transcript()).contains(holder);
      }
      Home.cache(first, "test").put("still", "works");
    }
    home.run(cache -> assertThat(cache.get("still")).isEqualTo("works"));
  }

  @Test
  void kill_rightAfterChangesToSpilledEntries_undoesNoneOfThem() throws Exception {
    try (var child = new ChildJvm(ChangesSpilledEntries.class, home)) {
      child.await("changed");
      child.kill();
    }
    try (CacheManager manager = home.open()) {
      assertThat(Sample.hits(Home.cache(manager, "untouched"), KEYS, 1)).isEqualTo(KEYS);
      Sample.hits(Home.cache(manager, "overwritten"), KEYS, 2); // the new value or a miss
      for (String name : List.of("removed", "emptied", "destroyed")) {
        assertThat(Home.cache(manager, name)).as(name).isEmpty();
      }
    }
  }

  @Test
  void offHeapTier_thatAnotherLeavesNoRoomFor_failsToOpen_andFreesItsDirectory() throws Exception {
    try (var child = new ChildJvm(OpensTwoTiers.class, home, "-XX:MaxDirectMemorySize=100m")) {
      child.await("opened without");

      assertThat(child.transcript()).contains("spillway.offheap.size", "-XX:MaxDirectMemorySize");
    }
  }

  private static List<Object> enumKeys() {
    return List.of(TimeUnit.DAYS, new Timeout("read", TimeUnit.SECONDS), List.of(TimeUnit.HOURS));
  }

  static final class NeverCloses implements ChildJvm.Program {
    @Override
    public void run(Home home) throws IOException {
      SpillwayCache<Object, Object> cache = Home.cache(home.open(), "test");
      Sample.fill(cache, KEYS, 1);
      enumKeys().forEach(key -> cache.put(key, Integer.toString(enumKeys().indexOf(key))));
      say("filled");
      awaitNudge();
    }
  }

  static final class OpensTwoTiers implements ChildJvm.Program {
    @Override
    public void run(Home home) {
      Home large = home.with("offheap.size=60MB");
      CacheManager first = large.with("directory=" + home.file("first")).open();
      try {
        large.open().close();
      } catch (CacheException e) {
        say(e.getMessage());
      }
      home.run(cache -> say("opened without"));
      first.close();
    }
  }

  static final class ChangesSpilledEntries implements ChildJvm.Program {
    @Override
    public void run(Home home) throws IOException, InterruptedException {
      CacheManager manager = home.open();
      for (String name : List.of("untouched", "overwritten", "removed", "emptied", "destroyed")) {
        SpillwayCache<Object, Object> cache = Home.cache(manager, name);
        Sample.fill(cache, KEYS, 1);
        Sample.spill(cache, KEYS);
      }
      Thread.sleep(1_000); // the promise is about what had spilled a second earlier
      Sample.fill(manager.getCache("overwritten"), KEYS, 2);
      for (int key = 0; key < KEYS; key++) {
        manager.getCache("removed").remove(key);
      }
      manager.getCache("emptied").removeAll();
      manager.destroyCache("destroyed");
      say("changed");
      awaitNudge();
    }
  }
}
