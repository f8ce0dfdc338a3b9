package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.Fixtures.LOADER;
import static io.spillway.tiers.codec.Fixtures.bytesOf;
import static io.spillway.tiers.codec.Fixtures.throughFlash;
import static io.spillway.tiers.codec.KeyCodec.hash;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.tiers.codec.Fixtures.Color;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.hibernate.bytecode.enhance.spi.LazyPropertyInitializer;
import org.hibernate.cache.spi.support.SimpleTimestamper;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.cache.support.NullValue;

class FrameworksTest {
  private static final String BASIC = "cache.internal.BasicCacheKeyImplementation";
  private static final String COMPOSITE = "cache.internal.CacheKeyImplementation";
  private static final String NATURAL_ID = "cache.internal.NaturalIdCacheKey";
  private static final String QUERY = "cache.spi.QueryKey";
  private static final String PARAMETERS =
      "query.internal.QueryParameterBindingsImpl$ParameterBindingsMementoImpl";
  private static final String ACCESS = "cache.spi.support.AbstractReadWriteAccess";

  static List<Named<ClassLoader>> hibernates() throws IOException {
    URL jar = Path.of("target", "hibernate-6.jar").toUri().toURL();
    return List.of(Named.of("7", LOADER), Named.of("6.6", new Shadowing(jar, "org.hibernate.")));
  }

  private static List<Object> unequalKeys(ClassLoader in) throws Exception {
    Object parameters = create(in, PARAMETERS, new Object[] {1L, Color.RED, null}, 5);
    Object others = create(in, PARAMETERS, new Object[] {1L, Color.GREEN, null}, 5);
    return List.of(
        create(in, BASIC, 1L, "Book", 1),
        create(in, BASIC, 2L, "Book", 1),
        create(in, BASIC, 1L, "Author", 1),
        create(in, COMPOSITE, 1L, "Book", "tenant", 1),
        create(in, COMPOSITE, 1L, "Book", "other", 1),
        create(in, COMPOSITE, new Serializable[] {1L, "a"}, "Book", null, 1),
        create(in, COMPOSITE, new Serializable[] {1L, "b"}, "Book", null, 1),
        create(in, COMPOSITE, new Serializable[] {1L, "b"}, "Author", null, 1),
        create(in, NATURAL_ID, new Object[] {"isbn"}, "Book", null, 1),
        create(in, NATURAL_ID, new Object[] {"isbn"}, "Book", "tenant", 1),
        create(in, NATURAL_ID, new Object[] {"isbn"}, "Author", null, 1),
        create(in, NATURAL_ID, new Object[] {Color.RED}, "Book", null, 1),
        create(in, QUERY, "select", parameters, null, null, Set.of()),
        create(in, QUERY, "select 2", parameters, null, null, Set.of()),
        create(in, QUERY, "select", others, null, null, Set.of()),
        create(in, QUERY, "select", parameters, 10, null, Set.of()),
        create(in, QUERY, "select", parameters, null, 10, Set.of()),
        create(in, QUERY, "select", parameters, null, 10, new LinkedHashSet<>(List.of("a", "b"))),
        create(in, QUERY, "select", parameters, null, 10, new LinkedHashSet<>(List.of("b", "a"))));
  }

  @ParameterizedTest
  @MethodSource("hibernates")
  void hibernateKeys_hashAndMatchAsTheirEqualsDoes(ClassLoader in) throws Exception {
    KeyCodec keys = Codecs.java(in).keys();
    List<Object> twins = unequalKeys(in);
    assertThat(twins).doesNotHaveDuplicates();
    for (Object key : unequalKeys(in)) {
      assertThat(KeyCodec.isOpaque(hash(key))).isFalse();
      assertThat(keys.copy(key)).isSameAs(key);
      assertThat(bytesOf(keys, key).get()).isEqualTo(Builtins.FRAMEWORK_KEY);
      assertThat(keys.decode(bytesOf(keys, key))).isEqualTo(key).hasSameHashCodeAs(key);
      for (Object twin : twins) {
        assertThat(hash(key) == hash(twin)).isEqualTo(key.equals(twin));
        assertThat(keys.matches(key, bytesOf(keys, twin))).isEqualTo(key.equals(twin));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("hibernates")
  void hibernateKeys_haveGoldenHashes(ClassLoader in) throws Exception {
    assertThat(Long.toHexString(hash(unequalKeys(in)))).isEqualTo("9d22e7a542dfebd2");
  }

  @ParameterizedTest
  @MethodSource("hibernates")
  void hibernateKeys_equalDespiteStoredHashOrArrayClass_hashAlike(ClassLoader in) throws Exception {
    assertAlike(create(in, BASIC, Color.RED, "Book", 1), create(in, BASIC, Color.RED, "Book", 2));
    assertAlike(create(in, COMPOSITE, 1L, "B", "t", 1), create(in, COMPOSITE, 1L, "B", "t", 2));
    assertAlike(
        create(in, COMPOSITE, new Object[] {new byte[] {1}}, "Book", null, 1),
        create(in, COMPOSITE, new byte[][] {{1}}, "Book", null, 1));
  }

  private static void assertAlike(Object one, Object other) {
    KeyCodec keys = Codecs.java(one.getClass().getClassLoader()).keys();
    assertThat(one).isEqualTo(other);
    assertThat(hash(one)).isEqualTo(hash(other));
    assertThat(keys.matches(one, bytesOf(keys, other))).isTrue();
  }

  @Test
  void simpleKey_holdingSomethingMutable_isCopied() {
    KeyCodec keys = Codecs.java(LOADER).keys();
    String[] argument = {"a"};
    Object copy = keys.copy(new SimpleKey(argument, 1));
    argument[0] = "b";
    SimpleKey expected = new SimpleKey(new String[] {"a"}, 1);
    assertThat(copy).isEqualTo(expected).hasSameHashCodeAs(expected);
    assertThat(keys.copy(SimpleKey.EMPTY)).isSameAs(SimpleKey.EMPTY);
  }

  @Test
  void simpleKey_withUnexpectedFields_isOpaque(@TempDir Path directory) throws Exception {
    String source =
        """
        package org.springframework.cache.interceptor;
        public class SimpleKey {
          Object[] params = {};
          int hashCode;
          String method;
          public SimpleKey() {}
          public SimpleKey(Object[] params) {}
          public boolean equals(Object other) { return other instanceof SimpleKey; }
          public int hashCode() { return 1; }
        }
        """;
    try (URLClassLoader compiled = Fixtures.compile(directory, "SimpleKey", source);
        URLClassLoader loader = new Shadowing(compiled.getURLs()[0], "org.springframework.")) {
      Object key = Fixtures.instantiate(loader, SimpleKey.class.getName());
      assertThat(KeyCodec.isOpaque(hash(key))).isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("hibernates")
  void hibernateEntries_byValue_areNotCopied(ClassLoader in) throws Exception {
    ValueCodec values = Codecs.java(in).values(true);
    Object entity = create(in, "cache.spi.entry.StandardCacheEntryImpl", state(), "Book", 1);
    for (Object entry :
        List.of(
            entity,
            create(in, "cache.spi.entry.CollectionCacheEntry", (Object) state()),
            create(in, ACCESS + "$Item", entity, 1, 2L),
            create(in, "cache.internal.QueryResultsCacheImpl$CacheItem", 1L, new ArrayList<>()))) {
      assertThat(values.load(values.store(entry))).isSameAs(entry);
      assertThat(ValueCodec.holdMillis(values.store(entry))).isZero();
      Object filled = values.decode(bytesOf(values, values.store(entry)));
      assertThat(values.load(filled)).isSameAs(values.load(filled)).hasSameClassAs(entry);
    }
  }

  private static Serializable[] state() {
    return new Serializable[] {"title", 1L};
  }

  @ParameterizedTest
  @MethodSource("hibernates")
  void holdMillis_ofSoftLock_lastsUntilItsTimeout(ClassLoader in) throws Exception {
    ValueCodec values = Codecs.java(in).values(true);
    long now = SimpleTimestamper.next();
    long timeout = now + SimpleTimestamper.timeOut();
    Object held = create(in, ACCESS + "$SoftLockImpl", timeout, new UUID(1, 2), 1L, 1);
    Object lapsed = create(in, ACCESS + "$SoftLockImpl", now - 9000, new UUID(1, 2), 1L, 1);
    assertThat(ValueCodec.holdMillis(values.store(held))).isBetween(30_000L, 60_001L);
    assertThat(ValueCodec.holdMillis(values.store(lapsed))).isZero();
  }

  @Test
  void singletons_throughFlash_keepTheirIdentity() {
    Object unfetched = LazyPropertyInitializer.UNFETCHED_PROPERTY;
    for (Codecs codecs : List.of(Codecs.java(LOADER), Codecs.fory(LOADER))) {
      for (ValueCodec values : List.of(codecs.values(true), codecs.values(false))) {
        assertThat(throughFlash(values, NullValue.INSTANCE)).isSameAs(NullValue.INSTANCE);
        assertThat(bytesOf(values, values.store(NullValue.INSTANCE)).remaining()).isOne();
        Object[] back = (Object[]) throughFlash(values, new Object[] {unfetched});
        assertThat(back[0]).isSameAs(unfetched);
      }
    }
  }

  /** Calls the first constructor that accepts these arguments. */
  private static Object create(ClassLoader in, String name, Object... arguments) throws Exception {
    IllegalArgumentException mismatch = null;
    for (Constructor<?> each : in.loadClass("org.hibernate." + name).getDeclaredConstructors()) {
      try {
        each.setAccessible(true);
        return each.newInstance(arguments);
      } catch (IllegalArgumentException e) {
        mismatch = e;
      }
    }
    throw new AssertionError("No such constructor in " + name, mismatch);
  }

  /** Loads one package tree from its own location rather than from the test's class path. */
  private static final class Shadowing extends URLClassLoader {
    private final String prefix;

    Shadowing(URL location, String prefix) {
      super(new URL[] {location}, LOADER);
      this.prefix = prefix;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!name.startsWith(prefix)) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }
}
