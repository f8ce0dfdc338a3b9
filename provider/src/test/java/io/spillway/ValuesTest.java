package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.device.testing.PausePoint;
import io.spillway.provider.manager.TestManager;
import io.spillway.spi.LossCause;
import io.spillway.spi.Serializer;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ValuesTest {
  @RegisterExtension final TestManager managers = new TestManager();

  /** Writes a {@link Note}, which Java serialization cannot. */
  public static final class Text implements Serializer, AutoCloseable {
    private final AtomicInteger closes;

    public Text() {
      this(new AtomicInteger());
    }

    Text(AtomicInteger closes) {
      this.closes = closes;
    }

    @Override
    public byte[] serialize(Object value) {
      return ((Note) value).text.toString().getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public Object deserialize(byte[] bytes, ClassLoader loader) {
      return new Note(new StringBuilder(new String(bytes, StandardCharsets.UTF_8)));
    }

    @Override
    public void close() {
      closes.incrementAndGet();
    }
  }

  record Note(StringBuilder text) {}

  record Immutable(long id, String name) implements Serializable {}

  /** Like Spring's {@code NullValue}. */
  static final class Absent implements Serializable {
    private static final long serialVersionUID = 1;
    static final Absent INSTANCE = new Absent();

    private Object readResolve() {
      return INSTANCE;
    }
  }

  /** Like a value whose class has changed since it was written. */
  static final class Unreadable implements Serializable {
    private static final long serialVersionUID = 1;
    int field;

    private void readObject(ObjectInputStream in) throws IOException {
      throw new InvalidObjectException("changed");
    }
  }

  private static List<String> fresh() {
    return new ArrayList<>(List.of("v"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void byValue_nothingHandedOutIsTheCachesOwn(boolean onFlash) {
    SpillwayCache<String, List<String>> cache = managers.cache();
    List<Supplier<List<String>>> reads =
        List.of(
            () -> cache.get("k"),
            () -> cache.getAll(Set.of("k")).get("k"),
            () -> cache.getAsync("k").join(),
            () -> cache.getOrCompute("k", key -> null),
            () -> cache.iterator().next().getValue(),
            () -> cache.invoke("k", (entry, arguments) -> entry.getValue()));
    cache.put("k", fresh());
    for (var read : reads) {
      if (onFlash) {
        managers.spill(cache, 1);
      }
      read.get().add("changed");
      assertThat(cache.get("k")).isEqualTo(fresh());
    }
  }

  @Test
  void byValue_nothingHandedInStaysShared() {
    AtomicReference<List<String>> source = new AtomicReference<>();
    var cache =
        managers.cache(
            Callbacks.<String, List<String>>readThrough(
                keys -> Callbacks.each(keys, key -> source.get())));
    Recorder.on(cache, true, event -> Optional.ofNullable(event.getValue()).ifPresent(List::clear));
    var second = Recorder.on(cache, true);
    List<Consumer<List<String>>> writes =
        List.of(
            value -> cache.put("k", value),
            value -> cache.put("k", value, Duration.ofDays(1)),
            value -> cache.putAll(Map.of("k", value)),
            value -> cache.putIfAbsent("k", value),
            value -> cache.getAndPut("k", value),
            value -> cache.getOrCompute("k", key -> value),
            value -> cache.get("k"),
            value -> cache.getAll(Set.of("k", "other")),
            value -> cache.invoke("k", (entry, arguments) -> entry.getValue()),
            value ->
                cache.invoke(
                    "k",
                    (entry, arguments) -> {
                      entry.setValue(value);
                      return null;
                    }));
    for (var write : writes) {
      cache.clear();
      source.set(fresh());
      write.accept(source.get());
      source.get().add("changed");
      assertThat(cache.get("k")).isEqualTo(fresh());
    }
    assertThat(second.seen()).containsOnly("CREATED k null>[v]", "CREATED other null>[v]");
  }

  @Test
  void byValue_immutablesAreNotCopied() {
    SpillwayCache<String, Object> cache = managers.cache();
    for (Object value : List.of("text", UUID.randomUUID(), Instant.EPOCH, new Immutable(1, "a"))) {
      cache.put("k", value);
      assertThat(cache.get("k")).isSameAs(value);
    }
  }

  @Test
  void byValue_unserializable_failsThePutByName_andKeepsTheOldValue() {
    SpillwayCache<String, Object> cache = managers.cache();
    cache.put("k", "old");
    assertThatThrownBy(
            () -> cache.put("k", new ArrayList<>(List.of(new Note(new StringBuilder())))))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining(Note.class.getName());
    assertThat(cache.get("k")).isEqualTo("old");
  }

  @Test
  void byReference_unserializable_livesOnTheHeap_thenCostsThatEntryAlone() {
    SpillwayCache<String, Object> cache = managers.cache("defaults.store-by-value=false");
    Queue<String> lost = new ConcurrentLinkedQueue<>();
    cache.addEvictionListener((key, value, cause) -> lost.add(key + " " + cause));
    cache.put("k", "old");
    managers.spill(cache, 1);
    Object value = List.of(new Note(new StringBuilder()));
    cache.put("k", value);
    cache.put("other", fresh());
    assertThat(cache.get("k")).isSameAs(value);

    cache.setHeapBytes(1);
    eventually(() -> assertThat(lost).containsExactly("k NOT_SERIALIZABLE"));
    managers.spill(cache, 1);
    assertThat(cache.get("k")).isNull();
    assertThat(cache.get("other")).isEqualTo(fresh());
    assertThat(cache.statistics().pair().orElseThrow().losses())
        .containsEntry(LossCause.NOT_SERIALIZABLE, 1L);
  }

  static final class Pausing implements Serializable {
    private static final long serialVersionUID = 1;
    final transient PausePoint pause = new PausePoint();

    private void writeObject(ObjectOutputStream out) throws IOException {
      pause.arrive();
      out.defaultWriteObject();
    }
  }

  @Test
  void byReference_mutatedWhileBeingSerialized_costsThatEntryAlone() {
    SpillwayCache<String, Object> cache = managers.cache("defaults.store-by-value=false");
    Pausing element = new Pausing();
    List<Object> value = new ArrayList<>(List.of(element));
    cache.put("k", value);
    cache.setHeapBytes(1);
    element.pause.awaitArrival();
    value.add("changed");
    element.pause.release();
    cache.put("other", fresh());

    managers.spill(cache, 1);
    assertThat(cache.get("k")).isNull();
    assertThat(cache.get("other")).isEqualTo(fresh());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void unreadableValue_isAMiss_andTheNextPutWorks(boolean byValue) {
    SpillwayCache<String, Object> cache = managers.cache("defaults.store-by-value=" + byValue);
    List<Predicate<String>> finds =
        List.of(
            key -> cache.get(key) != null,
            key -> cache.getAsync(key).join() != null,
            key -> cache.iterator().hasNext(),
            key -> cache.getAndRemove(key) != null,
            key -> cache.invoke(key, (entry, arguments) -> entry.exists()));
    for (var find : finds) {
      cache.put("k", new Unreadable());
      managers.spill(cache, 1);
      assertThat(find.test("k")).isFalse();
      assertThat(cache.putIfAbsent("k", "next")).isTrue();
      assertThat(cache.get("k")).isEqualTo("next");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void singleton_comesBackFromFlashAsItself(boolean byValue) {
    SpillwayCache<String, Object> cache = managers.cache("defaults.store-by-value=" + byValue);
    cache.put("k", Absent.INSTANCE);
    managers.spill(cache, 1);
    assertThat(cache.get("k")).isSameAs(Absent.INSTANCE);
  }

  @Test
  void valueOf16Mb_reachesFlashOnTheDefaultSize() {
    SpillwayCache<String, byte[]> cache = managers.cache("flash.size=1GB");
    byte[] value = new byte[16 << 20];
    new Random(1).nextBytes(value);
    cache.put("k", value);
    managers.spill(cache, 1);
    assertThat(Arrays.equals(cache.get("k"), value)).isTrue();
  }

  @Test
  void valueTooLargeForFlash_isAMissAndNeverTheOldValue() {
    SpillwayCache<String, byte[]> cache = managers.cache("flash.size=4MB");
    cache.put("k", new byte[1]);
    managers.spill(cache, 1);
    cache.put("k", new byte[5 << 20]);
    cache.setHeapBytes(1);
    eventually(
        () ->
            assertThat(cache.statistics().pair().orElseThrow().losses())
                .containsEntry(LossCause.TOO_LARGE, 1L));
    eventually(() -> assertThat(cache.containsKey("k")).isFalse());
    assertThat(cache.get("k")).isNull();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void usersSerializer_bySettingOrFactory_carriesValuesToFlash(boolean bySetting) {
    AtomicInteger closes = new AtomicInteger();
    SpillwayCache<String, Note> cache =
        bySetting
            ? managers.cache("defaults.serializer=" + Text.class.getName())
            : managers.cache(
                new SpillwayConfiguration<String, Note>()
                    .setSerializerFactory(() -> new Text(closes)));
    Note note = new Note(new StringBuilder("v"));
    cache.put("k", note);
    note.text.append(" changed");
    managers.spill(cache, 1);

    assertThat(cache.get("k").text).hasToString("v");
    cache.close();
    assertThat(closes).hasValue(bySetting ? 0 : 1);
  }

  @Test
  void fory_withoutItsJar_namesTheDependency() {
    assertThatThrownBy(() -> managers.cache("defaults.serializer=fory"))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("fory-core");
  }
}
