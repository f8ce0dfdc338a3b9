package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.Fixtures.LOADER;
import static io.spillway.tiers.codec.Fixtures.bytesOf;
import static io.spillway.tiers.codec.Fixtures.throughFlash;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.tiers.codec.Fixtures.Color;
import io.spillway.tiers.codec.Fixtures.Order;
import io.spillway.tiers.codec.Fixtures.Pair;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ValueCodecTest {
  private static final ValueCodec JAVA = Codecs.java(LOADER).values(true);
  private static final ValueCodec FORY = Codecs.fory(LOADER).values(true);

  static List<Named<ValueCodec>> byValue() {
    return List.of(Named.of("java", JAVA), Named.of("fory", FORY));
  }

  @ParameterizedTest
  @MethodSource("byValue")
  void byValue_isolatesWriterAndReaders_onHeapAndAfterFlash(ValueCodec values) {
    Order order = new Order();
    Object stored = values.store(order);
    order.items.clear();
    for (Object form : List.of(stored, values.decode(bytesOf(values, stored)))) {
      ((Order) values.load(form)).items.clear();
      assertThat(values.load(form)).usingRecursiveComparison().isEqualTo(new Order());
    }
  }

  @ParameterizedTest
  @MethodSource("byValue")
  void byValue_isolatesByteArrays(ValueCodec values) {
    byte[] bytes = {1};
    Object stored = values.store(bytes);
    bytes[0] = 2;
    ((byte[]) values.load(stored))[0] = 3;
    assertThat(values.load(stored)).isEqualTo(new byte[] {1});
  }

  @ParameterizedTest
  @MethodSource("byValue")
  void byValue_sharesImmutables_onHeapAndAfterFlash(ValueCodec values) {
    Object nested = new Pair(List.of(Color.GREEN, Map.of("a", 1.5)), new Pair(null, 'c'));
    for (Object value : List.of("a", BigDecimal.TEN, Instant.EPOCH, nested)) {
      assertThat(values.load(values.store(value))).isSameAs(value);
      Object filled = values.decode(bytesOf(values, values.store(value)));
      assertThat(values.load(filled)).isEqualTo(value).isSameAs(values.load(filled));
    }
  }

  @ParameterizedTest
  @MethodSource("byValue")
  void byValue_copiesWhatOnlyLooksImmutable(ValueCodec values) {
    List<Function<List<String>, Object>> wrappers =
        List.of(
            list -> new Pair(list, 1),
            list -> List.of(list),
            list -> Map.of(1, list),
            list -> Collections.singleton(new Pair(1, list)),
            list -> Arrays.asList(list, 1),
            list -> new TreeMap<>(Map.of(1, list)),
            list -> new AtomicReference<>(list),
            Collections::unmodifiableList,
            Collections::synchronizedList,
            Annotated::new);
    for (Function<List<String>, Object> wrapper : wrappers) {
      List<String> list = new ArrayList<>(List.of("before"));
      Object stored = values.store(wrapper.apply(list));
      list.set(0, "after");
      assertThat(values.load(stored).toString()).contains("before");
    }
  }

  public static final class Annotated extends BigDecimal {
    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial")
    private final List<String> notes;

    Annotated(List<String> notes) {
      super(1);
      this.notes = notes;
    }

    @Override
    public String toString() {
      return notes.toString();
    }
  }

  @ParameterizedTest
  @MethodSource("byValue")
  void byValue_keepsCyclesAndSharedReferences(ValueCodec values) {
    Map<String, Object> map = new HashMap<>();
    List<Object> list = new ArrayList<>(List.of(map));
    map.put("one", list);
    map.put("two", list);
    Map<?, ?> back = (Map<?, ?>) throughFlash(values, map);
    assertThat(back.get("one") == back.get("two")).isTrue();
    assertThat(((List<?>) back.get("one")).get(0) == back).isTrue();
  }

  @ParameterizedTest
  @MethodSource("byValue")
  void byValue_fromManyThreads_keepsValuesApart(ValueCodec values) {
    assertThat(
            IntStream.range(0, 4000)
                .parallel()
                .filter(i -> throughFlash(values, Arrays.asList(i, "a")).equals(List.of(i, "a"))))
        .hasSize(4000);
  }

  @ParameterizedTest
  @MethodSource("byValue")
  void store_tooDeep_throwsCodecException(ValueCodec values) {
    Object chain = "end";
    for (int i = 0; i < 100_000; i++) {
      chain = new Pair(chain, i);
    }
    Object value = chain;
    assertThatThrownBy(() -> values.store(value))
        .isInstanceOf(CodecException.class)
        .hasMessageContaining("Pair");
  }

  record Plain(int id) {}

  @Test
  void store_unserializable_namesTheClass() {
    for (Object value : List.of(new Plain(1), List.of(new Plain(1)), new Pair(1, new Plain(1)))) {
      assertThatThrownBy(() -> JAVA.store(value))
          .isInstanceOf(CodecException.class)
          .hasMessageContaining(Plain.class.getName());
    }
  }

  /** Stands for a value whose serialization code calls the cache. */
  static final class Reentrant implements Serializable {
    private static final long serialVersionUID = 1;

    int before = 1;
    transient Object loaded;

    private Object readResolve() {
      loaded = FORY.load(FORY.store(new Order()));
      return this;
    }
  }

  @Test
  void fory_calledFromWithinItself_usesAnotherInstance() {
    var stored = FORY.store(new ArrayList<>(List.of(new Reentrant(), "after")));

    List<?> copy = (List<?>) FORY.load(stored);

    assertThat(((Reentrant) copy.get(0)).before).isOne();
    assertThat(((Reentrant) copy.get(0)).loaded).usingRecursiveComparison().isEqualTo(new Order());
    assertThat(copy.get(1)).isEqualTo("after");
  }

  @Test
  void fory_takesClassesThatAreNotSerializable() {
    Plain plain = new Plain(1);
    assertThat(FORY.store(plain)).isSameAs(plain);
    assertThat(throughFlash(FORY, Arrays.asList(plain, 1))).isEqualTo(List.of(plain, 1));
  }

  @Test
  void byReference_holdsAnything_andFailsOnlyAtSpill() {
    ValueCodec values = Codecs.java(LOADER).values(false);
    Plain plain = new Plain(1);
    ByteSink sink = new ByteSink();
    assertThat(values.load(values.store(plain))).isSameAs(plain);
    assertThatThrownBy(() -> values.encode(plain, sink)).isInstanceOf(CodecException.class);
    assertThat(sink.size()).isZero();
  }

  private static final class Counted implements Serializable {
    private static final long serialVersionUID = 1L;
    static final AtomicInteger writes = new AtomicInteger();
    static final AtomicInteger reads = new AtomicInteger();

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      writes.incrementAndGet();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      reads.incrementAndGet();
    }
  }

  @Test
  void byValue_putSpillAndGet_serializeOnceAndDeserializeOnce() {
    throughFlash(JAVA, new Counted());
    assertThat(Counted.writes).hasValue(1);
    assertThat(Counted.reads).hasValue(1);
  }

  @Test
  @SuppressWarnings("ByteBufferBackingArray")
  void custom_thatSharesItsArrays_stillIsolates() {
    Codecs codecs =
        Codecs.custom(
            LOADER,
            new ObjectFormat() {
              @Override
              public byte[] toBytes(Object object) {
                return ((ByteBuffer) object).array();
              }

              @Override
              public Object fromBytes(byte[] bytes, ClassLoader loader) {
                assertThat(loader).isSameAs(LOADER);
                return ByteBuffer.wrap(bytes);
              }
            });
    ValueCodec values = codecs.values(true);
    ByteBuffer value = ByteBuffer.wrap("a".getBytes(UTF_8));
    Object stored = values.store(value);
    value.put(0, (byte) 'b');
    ((ByteBuffer) values.load(stored)).put(0, (byte) 'c');
    assertThat(((ByteBuffer) values.load(stored)).get(0)).isEqualTo((byte) 'a');
    assertThat(throughFlash(values, "built in")).isEqualTo("built in");
    assertThat(codecs.keys().copy(Arrays.asList(1, 2))).isEqualTo(List.of(1, 2));
    assertThatThrownBy(() -> values.store(new Order())).hasMessageContaining("Order");
  }
}
