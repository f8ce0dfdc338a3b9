package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ClassLoaderTest {
  private final CachingProvider provider = new SpillwayCachingProvider();

  @AfterEach
  void close() {
    provider.close();
  }

  @Test
  void reopenWithAnotherLoader_valuesComeFromIt_andTheOldOneIsCollected() throws Exception {
    WeakReference<ClassLoader> first = useAndClose();
    WeakReference<ClassLoader> second = useAndClose();
    eventually(
        () -> {
          System.gc();
          assertThat(first.get()).isNull();
          assertThat(second.get()).isNull();
        });
  }

  /**
   * Loaded afresh by each manager's loader, which cannot see the rest of the class path. Not a
   * record: JDK 17 itself pins the loader of the last record whose {@code equals} or {@code
   * hashCode} it ran.
   */
  public static final class Reloaded implements Serializable {
    private static final long serialVersionUID = 1;
    private final String name;

    public Reloaded(String name) {
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Reloaded that && name.equals(that.name);
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }
  }

  private WeakReference<ClassLoader> useAndClose() throws Exception {
    URL classes = getClass().getProtectionDomain().getCodeSource().getLocation();
    try (var loader = new URLClassLoader(new URL[] {classes}, null);
        CacheManager manager = provider.getCacheManager(null, loader)) {
      var config =
          new MutableConfiguration<>().setStatisticsEnabled(true).setManagementEnabled(true);
      var cache = (SpillwayCache<Object, Object>) manager.createCache("c", config);
      cache.addEvictionListener((key, value, cause) -> {});
      Object value =
          loader.loadClass(Reloaded.class.getName()).getConstructor(String.class).newInstance("a");
      cache.put("key", value);
      cache.put(value, "value");
      cache.setHeapBytes(1);
      eventually(
          () -> assertThat(cache.statistics().pair().orElseThrow().bytesWritten()).isPositive());

      assertThat(cache.getAsync("key").get().getClass().getClassLoader()).isSameAs(loader);
      assertThat(cache.get(value)).isEqualTo("value");
      return new WeakReference<>(loader);
    }
  }
}
