package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.Fixtures.LOADER;
import static io.spillway.tiers.codec.Fixtures.bytesOf;
import static io.spillway.tiers.codec.Fixtures.compile;
import static io.spillway.tiers.codec.Fixtures.instantiate;
import static io.spillway.tiers.codec.Fixtures.throughFlash;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.tiers.codec.Fixtures.Order;
import io.spillway.tiers.codec.Fixtures.Pair;
import io.spillway.tiers.codec.Fixtures.Point;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JavaFormatTest {
  private static final String THING = "public class Thing implements java.io.Serializable { %s }";

  @TempDir Path directory;
  private final MemoryLog log = new MemoryLog();

  private ValueCodec open(ClassLoader loader) {
    return Codecs.java(loader, log).values(false);
  }

  @Test
  void encode_givesGoldenBytesAndDescriptor() {
    assertThat(bytesOf(open(LOADER), new Point(1, 2)))
        .isEqualTo(ByteBuffer.wrap(HexFormat.of().parseHex("0d7372000078700000000100000002")));
    String name = HexFormat.of().formatHex(Point.class.getName().getBytes(UTF_8));
    assertThat(log.descriptors).hasSize(1);
    assertThat(HexFormat.of().formatHex(log.descriptors.get(0)))
        .isEqualTo("aced0005773b0026" + name + "0000000000000000020002" + "4900017849000179");
  }

  @Test
  void reopen_withSameLog_readsOldBytesAndReusesIds() {
    ByteBuffer bytes = bytesOf(open(LOADER), new Pair(new Order(), int.class));
    int descriptors = log.descriptors.size();
    ValueCodec reopened = open(LOADER);
    Pair back = (Pair) reopened.decode(bytes);
    assertThat(back.left()).usingRecursiveComparison().isEqualTo(new Order());
    assertThat(back.right()).isEqualTo(int.class);
    bytesOf(reopened, new Order());
    assertThat(log.descriptors).hasSize(descriptors);
  }

  @Test
  void reopen_afterClassChangedOrDeleted_failsUntilNextPut() throws Exception {
    ClassLoader before = compile(directory, "Thing", THING.formatted("int a = 1;"));
    ClassLoader after = compile(directory, "Thing", THING.formatted("float a = 1;"));
    ByteBuffer bytes = bytesOf(open(before), instantiate(before, "Thing"));
    assertThatThrownBy(() -> open(LOADER).decode(bytes))
        .hasCauseInstanceOf(ClassNotFoundException.class)
        .hasMessageContaining("Thing");
    ValueCodec changed = open(after);
    assertThatThrownBy(() -> changed.decode(bytes))
        .hasCauseInstanceOf(InvalidClassException.class)
        .hasMessageContaining("Thing");
    assertThat(throughFlash(changed, instantiate(after, "Thing")))
        .hasFieldOrPropertyWithValue("a", 1f);
  }

  @Test
  void reopen_afterCompatibleChange_readsWithTheNewLoader() throws Exception {
    String fields = "static final long serialVersionUID = 1; int b = 2;";
    ClassLoader before = compile(directory, "Thing", THING.formatted(fields));
    ClassLoader after = compile(directory, "Thing", THING.formatted(fields + "int a = 1;"));
    ByteBuffer bytes = bytesOf(open(before), instantiate(before, "Thing"));
    assertThat(open(after).decode(bytes))
        .isInstanceOf(after.loadClass("Thing"))
        .hasFieldOrPropertyWithValue("a", 0)
        .hasFieldOrPropertyWithValue("b", 2);
  }

  @Test
  void fullDictionary_describesNewClassesInPlace() {
    for (int i = 1; i < ClassDictionary.MAX_DESCRIPTORS; i++) {
      log.descriptors.add(ByteBuffer.allocate(4).putInt(i).array());
    }
    Pair value = new Pair(new Point(1, 2), List.of(1));
    assertThat(throughFlash(open(LOADER), value)).isEqualTo(value);
    assertThat(log.descriptors).hasSize(ClassDictionary.MAX_DESCRIPTORS);
  }

  @Test
  void failedLog_neverConfusesIds() {
    ValueCodec values = open(LOADER);
    log.failAfterKeeping = true;
    ByteBuffer first = bytesOf(values, new Point(1, 2));
    log.failAfterKeeping = false;
    ByteBuffer second = bytesOf(values, new Pair(1, 2));
    assertThat(open(LOADER).decode(first)).isEqualTo(new Point(1, 2));
    assertThat(open(LOADER).decode(second)).isEqualTo(new Pair(1, 2));
  }

  private record Original(String text) implements Serializable {
    private Object writeReplace() {
      return new StandIn(text + " replaced");
    }
  }

  private record StandIn(String text) implements Serializable {
    private Object readResolve() {
      return new Original(text + " resolved");
    }
  }

  @Test
  void hooks_areHonoured() {
    assertThat(throughFlash(open(LOADER), new Original("a")))
        .isEqualTo(new Original("a replaced resolved"));
  }

  private record Answer(String text) implements InvocationHandler, Serializable {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
      return text;
    }
  }

  @Test
  void proxy_ofHiddenInterfaceInAnotherLoader_comesBack() throws Exception {
    ClassLoader loader = compile(directory, "Hidden", "interface Hidden {}");
    Class<?>[] interfaces = {loader.loadClass("Hidden"), Supplier.class};
    Object proxy = Proxy.newProxyInstance(loader, interfaces, new Answer("yes"));
    Object back = throughFlash(open(new ClassLoader(loader) {}), proxy);
    assertThat(((Supplier<?>) back).get()).isEqualTo("yes");
  }

  /** A filter can be set only once in a JVM, so this takes one of its own. */
  @Test
  void serialFilter_appliesToEveryRead() throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "-Djdk.serialFilter=!" + Point.class.getName(),
                Filtered.class.getName())
            .redirectErrorStream(true)
            .start();
    List<String> lines = new String(child.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(child.waitFor()).isZero();
    assertThat(lines).filteredOn(line -> line.contains("REJECTED")).hasSize(2);
    assertThat(lines).contains("Pair[left=1, right=2]");
  }

  static final class Filtered {
    private Filtered() {}

    public static void main(String[] arguments) {
      ValueCodec values = Codecs.java(LOADER).values(true);
      for (Object part : List.of(new Point(1, 2), new Point(3, 4), 2)) {
        try {
          System.out.println(throughFlash(values, new Pair(1, part)));
        } catch (CodecException e) {
          System.out.println(e.getMessage());
        }
      }
    }
  }

  private static final class MemoryLog implements DictionaryLog {
    final List<byte[]> descriptors = new ArrayList<>();
    boolean failAfterKeeping;

    @Override
    public List<byte[]> earlier() {
      return List.copyOf(descriptors);
    }

    @Override
    public void append(byte[] descriptor) throws IOException {
      descriptors.add(descriptor);
      if (failAfterKeeping) {
        throw new IOException("No space left on device");
      }
    }
  }
}
