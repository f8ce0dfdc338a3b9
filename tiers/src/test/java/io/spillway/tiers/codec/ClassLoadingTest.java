package io.spillway.tiers.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.dynatrace.hash4j.hashing.Hashing;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassLoadingTest {
  @TempDir Path directory;

  @Test
  void applicationLoader_afterHashingAndSizing_canBeCollected() throws Exception {
    assertCollected(useApplicationClass());
  }

  private Reference<ClassLoader> useApplicationClass() throws Exception {
    String source =
        "public record Id(String a) implements java.io.Serializable {"
            + " public Id() { this(\"a\"); } }";
    try (URLClassLoader loader = Fixtures.compile(directory, "Id", source)) {
      Object key = Fixtures.instantiate(loader, "Id");
      assertThat(KeyCodec.isOpaque(KeyCodec.hash(key))).isFalse();
      assertThat(KeyCodec.isImmutable(key)).isTrue();
      assertThat(HeapSizer.sizeOf(key)).isPositive();
      return new WeakReference<>(loader);
    }
  }

  @Test
  void libraryLoader_afterSeeingJdkClasses_canBeCollected() throws Exception {
    assertCollected(useLibraryCopy());
  }

  private static Reference<ClassLoader> useLibraryCopy() throws Exception {
    try (URLClassLoader loader = libraryWithoutFory()) {
      Object key = List.of(BigDecimal.ONE);
      call(loader, KeyCodec.class, "hash", Object.class, key);
      call(loader, KeyCodec.class, "isImmutable", Object.class, key);
      call(loader, HeapSizer.class, "sizeOf", Object.class, key);
      return new WeakReference<>(loader);
    }
  }

  @Test
  void fory_withoutItsJar_saysWhatToAdd() throws Exception {
    try (URLClassLoader loader = libraryWithoutFory()) {
      assertThat(call(loader, Codecs.class, "java", ClassLoader.class, loader)).isNotNull();
      assertThatThrownBy(() -> call(loader, Codecs.class, "fory", ClassLoader.class, loader))
          .cause()
          .hasMessageContaining("org.apache.fory:fory-core");
    }
  }

  @Test
  void fory_readsThroughItsLoader_andRefusesAChangedClass() throws Exception {
    String source = "public class Thing { %s }";
    ClassLoader before = Fixtures.compile(directory, "Thing", source.formatted("long a = 1000;"));
    ClassLoader after = Fixtures.compile(directory, "Thing", source.formatted("byte a;"));
    ValueCodec values = Codecs.fory(before).values(false);
    ByteBuffer bytes = Fixtures.bytesOf(values, Fixtures.instantiate(before, "Thing"));
    assertThat(values.decode(bytes)).isInstanceOf(before.loadClass("Thing"));
    for (ClassLoader loader : List.of(after, Fixtures.LOADER)) {
      assertThatThrownBy(() -> Codecs.fory(loader).values(false).decode(bytes))
          .isInstanceOf(CodecException.class);
    }
  }

  private static URLClassLoader libraryWithoutFory() {
    URL[] locations = {location(Codecs.class), location(Hashing.class)};
    return new URLClassLoader(locations, ClassLoader.getPlatformClassLoader());
  }

  private static URL location(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  private static Object call(
      ClassLoader loader, Class<?> type, String method, Class<?> parameter, Object argument)
      throws ReflectiveOperationException {
    return loader.loadClass(type.getName()).getMethod(method, parameter).invoke(null, argument);
  }

  private static void assertCollected(Reference<ClassLoader> loader) {
    Awaitility.await()
        .until(
            () -> {
              System.gc();
              return loader.refersTo(null);
            });
  }
}
