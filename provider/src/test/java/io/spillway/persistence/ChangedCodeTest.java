package io.spillway.persistence;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import io.spillway.spi.LossCause;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A later run whose classes, or whose keys' hash codes, are not those that were stored. */
@Timeout(120)
class ChangedCodeTest {
  private static final int KEYS = 100;
  private static final String PRICE = "public class Price implements java.io.Serializable { %s }";
  private static final String FIRST = PRICE.formatted("int cents = 7;");

  /** Stands for identity hash codes, which differ from run to run. */
  private static final AtomicInteger RUN_SALT = new AtomicInteger();

  @RegisterExtension final Logged logged = new Logged();
  @TempDir Path scratch;
  private Home home;

  /** Only the odd ones change their hash codes. */
  record Fickle(int id) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Fickle that && id == that.id;
    }

    @Override
    public int hashCode() {
      return id + id % 2 * 1_000 * RUN_SALT.get();
    }
  }

  /** Only the first run tells apart those of one group. */
  record Loose(int group, int member) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Loose that
          && group == that.group
          && (RUN_SALT.get() > 0 || member == that.member);
    }

    @Override
    public int hashCode() {
      return group;
    }
  }

  /** Like Hibernate's key for an enum: hashed by its contents, but it compares a hash code too. */
  static final class Stamped extends ArrayList<String> {
    private static final long serialVersionUID = 1;
    private final int stamp = RUN_SALT.get();

    @Override
    public boolean equals(Object other) {
      return other instanceof Stamped that && stamp == that.stamp;
    }

    @Override
    public int hashCode() {
      return stamp;
    }
  }

  @BeforeEach
  void chooseHome() {
    home = Home.in(scratch.resolve("cache"));
    RUN_SALT.set(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void opaqueKey_whoseHashChangesAndChangesBack_neverUncoversItsOldValue(int smallPercent) {
    Home pair = home.with("pairs.default.small-percent=" + smallPercent);
    pair.run(cache -> IntStream.range(0, KEYS).forEach(id -> cache.put(new Fickle(id), "old")));

    RUN_SALT.set(1);
    pair.run(
        cache -> {
          for (int id = 1; id < KEYS; id += 4) {
            cache.put(new Fickle(id), "new");
            cache.remove(new Fickle(id + 2));
          }
        });

    RUN_SALT.set(0);
    pair.run(
        cache -> {
          for (int id = 0; id < KEYS; id += 2) {
            assertThat(cache.get(new Fickle(id))).isEqualTo("old");
            assertThat(cache.get(new Fickle(id + 1))).isNull();
          }
          assertThat(cache).hasSize(KEYS / 2);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"small-percent=0", "small-percent=50", "large-engine=slab"})
  void structuralKey_thatIsEqualOnlyInSomeRuns_neverUncoversItsOldValue(String engine) {
    Home pair = home.with("pairs.default." + engine);
    pair.run(cache -> cache.put(new Stamped(), "old"));
    pair.run(cache -> assertThat(cache.get(new Stamped())).isEqualTo("old"));

    RUN_SALT.set(1);
    pair.run(cache -> cache.put(new Stamped(), "new"));

    RUN_SALT.set(0);
    pair.run(cache -> assertThat(cache.get(new Stamped())).isNull());
  }

  @ParameterizedTest
  @ValueSource(strings = {"small-percent=0", "small-percent=50", "large-engine=slab"})
  void opaqueKeys_thatHaveBecomeEqual_areRemovedTogether(String engine) {
    Home pair = home.with("pairs.default." + engine);
    pair.run(cache -> List.of(1, 2).forEach(member -> cache.put(new Loose(0, member), "old")));

    RUN_SALT.set(1);
    pair.run(cache -> assertThat(cache.remove(new Loose(0, 1))).isTrue());

    pair.run(cache -> assertThat(cache.get(new Loose(0, 1))).isNull());
  }

  @ParameterizedTest
  @ValueSource(strings = {"changed", "deleted"})
  void valueClass_changedOrDeleted_isAMissWithOneWarning_andTheNextPutWorks(String fate)
      throws Exception {
    try (URLClassLoader loader = compile(FIRST)) {
      fill(loader);
    }
    try (URLClassLoader loader =
            compile(fate.equals("changed") ? PRICE.formatted("long euros;") : "class Other {}");
        CacheManager manager = home.open(loader)) {
      SpillwayCache<Object, Object> cache = Home.cache(manager, "test");
      assertThat(IntStream.range(0, KEYS).mapToObj(cache::get)).containsOnlyNulls();
      assertThat(logged.warnings()).singleElement().asString().contains("'test'", "Price");
      assertThat(cache.statistics().pair().orElseThrow().losses())
          .containsEntry(LossCause.UNREADABLE, (long) KEYS);

      Object value = fate.equals("changed") ? price(loader) : "text";
      cache.put(0, value);
      Sample.spill(cache, 1);
      assertThat(cache.get(0)).hasSameClassAs(value);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "int y, int x | this(2, 1); }",
        "int x, int y, int z | this(1, 2, 0); }",
        "int x, int y | this(1, 2); } public boolean equals(Object o) { return o instanceof Price; }"
      })
  void recordInAKey_thatChangesAndChangesBack_neverUncoversItsOldValue(String parts, String body)
      throws Exception {
    String source =
        "public record Price(%s) implements java.io.Serializable { public Price() { %s }";
    try (URLClassLoader first = compile(source.formatted("int x, int y", "this(1, 2); }"));
        URLClassLoader second = compile(source.formatted(parts, body))) {
      List<Object> key = List.of("nested", price(first));
      try (CacheManager manager = home.open(first)) {
        Home.cache(manager, "test").put(key, "old");
      }
      try (CacheManager manager = home.open(first)) {
        assertThat(Home.cache(manager, "test").get(key)).isEqualTo("old");
      }
      try (CacheManager manager = home.open(second)) {
        Home.cache(manager, "test").remove(List.of("nested", price(second)));
      }

      try (CacheManager manager = home.open(first)) {
        assertThat(Home.cache(manager, "test").get(key)).isNull();
      }
      assertThat(logged.containing("class Price in its keys has changed")).hasSize(1);
    }
  }

  @Test
  void keyClass_missingForOneRun_bringsNoRemovedEntryBack() throws Exception {
    String key =
        "public record Price(int id) implements java.io.Serializable { public Price() { this(1); } }";
    try (URLClassLoader loader = compile(key)) {
      try (CacheManager manager = home.open(loader)) {
        Home.cache(manager, "test").put(price(loader), "old");
      }
      home.run(
          cache -> {
            assertThat(cache).isEmpty();
            cache.removeAll();
          });
      try (CacheManager manager = home.open(loader)) {
        assertThat(Home.cache(manager, "test").get(price(loader))).isNull();
      }
    }
  }

  @Test
  void freshClassLoader_suppliesTheStoredValues_andTheOldOneIsCollected() throws Exception {
    URLClassLoader first = compile(FIRST);
    URL[] classes = first.getURLs();
    fill(first);
    first.close();
    var collectable = new WeakReference<ClassLoader>(first);
    first = null;

    try (var second = new URLClassLoader(classes, null);
        CacheManager manager = home.open(second)) {
      SpillwayCache<Object, Object> cache = Home.cache(manager, "test");
      for (int key = 0; key < KEYS; key++) {
        assertThat(cache.get(key).getClass().getClassLoader()).isSameAs(second);
      }
      eventually(
          () -> {
            System.gc();
            assertThat(collectable.get()).isNull();
          });
    }
  }

  private void fill(ClassLoader loader) throws ReflectiveOperationException {
    try (CacheManager manager = home.open(loader)) {
      SpillwayCache<Object, Object> cache = Home.cache(manager, "test");
      for (int key = 0; key < KEYS; key++) {
        cache.put(key, price(loader));
      }
    }
  }

  private static Object price(ClassLoader loader) throws ReflectiveOperationException {
    return loader.loadClass("Price").getConstructor().newInstance();
  }

  private URLClassLoader compile(String source) throws IOException {
    Path classes = Files.createTempDirectory(scratch, "classes");
    String file = Files.writeString(classes.resolve("Price.java"), source).toString();
    String[] arguments = {"-proc:none", "-cp", classes.toString(), file};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}, null);
  }
}
