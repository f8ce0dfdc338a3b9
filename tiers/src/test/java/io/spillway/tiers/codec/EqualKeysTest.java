package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.Fixtures.bytesOf;
import static io.spillway.tiers.codec.KeyCodec.hash;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.tiers.codec.Fixtures.Color;
import io.spillway.tiers.codec.Fixtures.Pair;
import io.spillway.tiers.codec.Fixtures.Point;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.springframework.cache.interceptor.SimpleKey;

class EqualKeysTest {
  private final KeyCodec keys = Codecs.java(Fixtures.LOADER).keys();

  @Property(seed = "20", tries = 2000)
  void equalKeys_builtInDifferentWays_hashAndMatchAlike(@ForAll long what, @ForAll long how) {
    Object one = new Builder(what, how).key(4);
    Object other = new Builder(what, ~how).key(4);
    assertThat(one).isEqualTo(other);
    assertThat(hash(one)).isEqualTo(hash(other));
    assertThat(keys.matches(other, bytesOf(keys, one))).isTrue();
    assertThat(hash(keys.decode(bytesOf(keys, one)))).isEqualTo(hash(one));
    assertThat(keys.copy(one)).isEqualTo(other);
  }

  @Example
  void structuralKeys_thatShareAHash_areEqual() {
    Map<Long, Object> byHash = new HashMap<>();
    Random seeds = new Random(21);
    for (int i = 0; i < 30_000; i++) {
      Object key = new Builder(seeds.nextLong(), i).key(3);
      if (!KeyCodec.isOpaque(hash(key))) {
        assertThat(byHash.computeIfAbsent(hash(key), unused -> key)).isEqualTo(key);
      }
    }
    assertThat(byHash).hasSizeGreaterThan(5000);
  }

  /** One stream of choices decides what the key equals, the other how it is represented. */
  private static final class Builder {
    private final Random what;
    private final Random how;

    Builder(long what, long how) {
      this.what = new Random(what);
      this.how = new Random(how);
    }

    Object key(int depth) {
      return switch (depth == 0 ? 0 : what.nextInt(8)) {
        case 1 -> list(parts(depth));
        case 2 -> set(parts(depth));
        case 3 -> map(parts(depth), depth);
        case 4 -> new Pair(key(depth - 1), what.nextBoolean() ? null : key(depth - 1));
        case 5 -> new SimpleKey(parts(depth).toArray());
        case 6 -> new SimpleKey(array(parts(depth)), new long[what.nextInt(2)]);
        default -> leaf(what.nextInt(2));
      };
    }

    private Object leaf(int n) {
      return switch (what.nextInt(8)) {
        case 0 -> Long.valueOf(n);
        case 1 -> Integer.valueOf(n);
        case 2 -> how.nextBoolean() ? ("s" + n).intern() : "s" + n;
        case 3 -> Double.valueOf(Double.longBitsToDouble(0x7FF8000000000000L + how.nextInt(9)));
        case 4 -> how.nextBoolean() ? BigDecimal.valueOf(n, 1) : new BigDecimal("0." + n);
        case 5 -> n == 0 ? Color.RED : Color.GREEN;
        case 6 -> how.nextBoolean() ? Instant.ofEpochSecond(n) : Instant.ofEpochMilli(1000L * n);
        default -> new Point(n, 31 - 31 * n);
      };
    }

    private List<Object> parts(int depth) {
      List<Object> parts = new ArrayList<>();
      for (int i = what.nextInt(4); i > 0; i--) {
        parts.add(key(depth - 1));
      }
      return parts;
    }

    private Object[] array(List<Object> parts) {
      return parts.toArray(how.nextBoolean() ? new Object[0] : new Serializable[0]);
    }

    @SuppressWarnings("JdkObsolete")
    private List<Object> list(List<Object> parts) {
      return switch (how.nextInt(5)) {
        case 0 -> List.copyOf(parts);
        case 1 -> new LinkedList<>(parts);
        case 2 -> Arrays.asList(parts.toArray());
        case 3 -> new CopyOnWriteArrayList<>(parts);
        default -> Collections.unmodifiableList(parts);
      };
    }

    private Set<Object> set(List<Object> parts) {
      Collections.shuffle(parts, how);
      return switch (how.nextInt(3)) {
        case 0 -> Set.copyOf(parts);
        case 1 -> new LinkedHashSet<>(parts);
        default -> Collections.synchronizedSet(new HashSet<>(parts));
      };
    }

    private Map<Object, Object> map(List<Object> parts, int depth) {
      Map<Object, Object> map =
          switch (how.nextInt(3)) {
            case 0 -> new HashMap<>(1 << how.nextInt(9));
            case 1 -> new ConcurrentHashMap<>();
            default -> new LinkedHashMap<>();
          };
      parts.forEach(part -> map.put(part, key(depth - 1)));
      return how.nextBoolean() ? map : Map.copyOf(map);
    }
  }
}
