package io.spillway.tiers.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.tiers.codec.Fixtures.Color;
import io.spillway.tiers.codec.Fixtures.Order;
import io.spillway.tiers.codec.Fixtures.Pair;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jol.info.GraphLayout;

class HeapSizerTest {
  private static final class Node {
    final List<Object> links = new ArrayList<>();
  }

  @SuppressWarnings({"JdkObsolete", "UnnecessaryStringBuilder"})
  static Stream<Named<Object>> objects() {
    List<Object> all = new ArrayList<>();
    Collections.addAll(all, "a", "a".repeat(999), "a€" + "a".repeat(999), 1L, new UUID(1, 2));
    Collections.addAll(all, new byte[999], new long[999], new int[30][30], new Object[999]);
    Collections.addAll(all, new Order(), new BigDecimal(BigInteger.ONE.shiftLeft(999)));
    Collections.addAll(all, LocalDateTime.of(2024, 1, 2, 3, 4), Optional.of(new byte[999]));
    Collections.addAll(all, new StringBuilder("a".repeat(999)), ByteBuffer.allocate(999));
    all.add(Codecs.java(Fixtures.LOADER).values(true).store(new Order()));
    for (int size : new int[] {1, 5, 1000}) {
      List<Long> list = IntStream.range(0, size).mapToObj(i -> 1000L + i).toList();
      Map<Long, Long> map = new HashMap<>();
      list.forEach(number -> map.put(number, -number));
      Collections.addAll(all, new ArrayList<>(list), new LinkedList<>(list), List.copyOf(list));
      Collections.addAll(all, new HashSet<>(list), new TreeSet<>(list), Set.copyOf(list));
      Collections.addAll(all, map, new TreeMap<>(map), new LinkedHashMap<>(map), Map.copyOf(map));
      Collections.addAll(all, new ConcurrentHashMap<>(map), new ArrayDeque<>(list));
    }
    Node cycle = new Node();
    Collections.addAll(cycle.links, cycle, new Node(), cycle);
    Node twoLarge = new Node();
    Collections.addAll(twoLarge.links, sharing(new byte[99_999]), sharing(new byte[99_999]));
    Collections.addAll(all, cycle, twoLarge);
    return all.stream().map(object -> Named.of(object.getClass().getSimpleName(), object));
  }

  private static List<Node> sharing(Object shared) {
    List<Node> nodes = Stream.generate(Node::new).limit(15_000).toList();
    nodes.forEach(node -> node.links.add(shared));
    return nodes;
  }

  @ParameterizedTest
  @MethodSource("objects")
  void sizeOf_isWithinHalfAgainOfTheMeasuredSize(Object object) {
    long measured = GraphLayout.parseInstance(object).totalSize();
    assertThat(HeapSizer.sizeOf(object)).isBetween(measured * 2 / 3, measured * 3 / 2);
  }

  @Test
  void sizeOf_leavesOutWhatIsShared() {
    long empty = HeapSizer.sizeOf(new Pair(null, null));
    assertThat(HeapSizer.sizeOf(new Pair(Thread.currentThread(), Fixtures.LOADER)))
        .isEqualTo(empty);
    assertThat(HeapSizer.sizeOf(new Pair(Order.class, Color.GREEN))).isEqualTo(empty);
  }

  @Test
  void sizeOf_endlessCollectionOrLongChain_ends() {
    Object chain = "end";
    for (int i = 0; i < 100_000; i++) {
      chain = new Object[] {chain};
    }
    assertThat(HeapSizer.sizeOf(chain)).isBetween(2_000_000L, 3_000_000L);
    assertThat(HeapSizer.sizeOf(Collections.nCopies(Integer.MAX_VALUE, "a"))).isLessThan(1000);
  }

  @Test
  void sizeOf_applicationsOwnCollection_doesNotLoadIt() {
    List<String> lazy =
        new AbstractList<>() {
          @Override
          public String get(int index) {
            throw new AssertionError("loaded");
          }

          @Override
          public int size() {
            throw new AssertionError("loaded");
          }
        };
    assertThat(HeapSizer.sizeOf(lazy)).isPositive();
  }

  @Test
  void knownSize_isExactWhereFree_andOtherwiseZero() {
    for (Object flat : List.of("€".repeat(99), "a".repeat(99), new char[99], new byte[9], 1, 1d)) {
      assertThat((long) ValueCodec.knownSize(flat))
          .isEqualTo(GraphLayout.parseInstance(flat).totalSize());
    }
    assertThat(ValueCodec.knownSize(new Order())).isZero();
  }
}
