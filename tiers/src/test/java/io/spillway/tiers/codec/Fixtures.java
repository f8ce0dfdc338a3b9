package io.spillway.tiers.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/** Classes and steps that the codec's tests share. */
final class Fixtures {
  static final ClassLoader LOADER = Fixtures.class.getClassLoader();

  record Pair(Object left, Object right) implements Serializable {}

  enum Color {
    RED,
    GREEN {
      @Override
      public String toString() {
        return "a constant with a body";
      }
    }
  }

  /** An opaque key whose hash collides wholesale. */
  record Point(int x, int y) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Point that && x == that.x && y == that.y;
    }

    @Override
    public int hashCode() {
      return 31 * x + y;
    }
  }

  public static final class Order implements Serializable {
    private static final long serialVersionUID = 1L;
    long id = 42;
    String customer = new String(new char[] {'A', 'd', 'a'});
    BigDecimal total = new BigDecimal("1234.56");
    Instant placed = Instant.ofEpochSecond(1_700_000_000L, 5);
    ArrayList<String> items = new ArrayList<>(List.of("apple", "banana", "cherry"));
  }

  private Fixtures() {}

  static ByteBuffer bytesOf(KeyCodec codec, Object key) {
    ByteSink sink = new ByteSink();
    codec.encode(key, sink);
    return sink.view(0, sink.size());
  }

  static ByteBuffer bytesOf(ValueCodec codec, Object stored) {
    ByteSink sink = new ByteSink();
    codec.encode(stored, sink);
    return sink.view(0, sink.size());
  }

  /** Returns what a get gives after the value was put, spilled and read back. */
  static Object throughFlash(ValueCodec codec, Object value) {
    return codec.load(codec.decode(bytesOf(codec, codec.store(value))));
  }

  /** Compiles one public class in the unnamed package, and gives it a loader of its own. */
  static URLClassLoader compile(Path parent, String name, String source) throws IOException {
    Path directory = Files.createTempDirectory(parent, name);
    Path file = Files.writeString(directory.resolve(name + ".java"), source);
    String out = directory.toString();
    String[] arguments = {"-proc:none", "-cp", out, "-d", out, file.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    return new URLClassLoader(new URL[] {directory.toUri().toURL()}, LOADER);
  }

  static Object instantiate(ClassLoader loader, String name) throws ReflectiveOperationException {
    return loader.loadClass(name).getConstructor().newInstance();
  }
}
