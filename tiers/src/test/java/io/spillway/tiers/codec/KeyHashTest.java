package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.KeyCodec.hash;
import static io.spillway.tiers.codec.KeyCodec.isOpaque;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.tiers.codec.Fixtures.Color;
import io.spillway.tiers.codec.Fixtures.Pair;
import io.spillway.tiers.codec.Fixtures.Point;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.cache.interceptor.SimpleKey;

class KeyHashTest {
  private static final ZonedDateTime TIME =
      ZonedDateTime.parse("2024-10-27T02:30:00.000000007+02:00[Europe/Paris]");

  /** Hashes are stored with persistent entries: a change here orphans them. */
  @Test
  void hash_ofEveryKnownShape_isGolden() {
    List<Object> keys =
        List.of(
            1L,
            1,
            "key",
            List.of((short) 1, (byte) 1, 'c', true, 1f, 1d),
            List.of(BigInteger.TEN, new BigDecimal("1.50")),
            List.of(new UUID(1, 2), Currency.getInstance("EUR"), Color.RED, Color.GREEN),
            List.of(TIME, TIME.toOffsetDateTime(), TIME.toOffsetDateTime().toOffsetTime()),
            List.of(TIME.toLocalDateTime(), TIME.toLocalDate(), TIME.toLocalTime()),
            List.of(TIME.toInstant(), TIME.getZone(), TIME.getOffset()),
            List.of(Duration.ofMillis(1001), Period.of(1, 2, 3)),
            List.of(Year.of(2024), YearMonth.of(2024, 2), MonthDay.of(2, 29)),
            Set.of(1, 2),
            Map.of("a", 1),
            new Pair("a", null),
            new SimpleKey("a", new int[] {1}, new byte[] {2}));
    assertThat(keys).noneMatch(key -> isOpaque(hash(key)));
    assertThat(keys.stream().map(key -> Long.toHexString(hash(key))))
        .containsExactly(
            "c2db2b7f8dc0955c",
            "a6e21a8052e72bb8",
            "953b99d9c22ddba2",
            "5a20942b9ce4410c",
            "e868e0d8a1826838",
            "a1fa033a793b607a",
            "dbc3895f5a4c965e",
            "4a48a4756a4ccf56",
            "c550bfcc3d54c626",
            "b107783b5435a9a8",
            "4d9fae8203465eda",
            "3e27cd39f059f124",
            "f9d26284fd144f56",
            "cad3215fd6ab9a5a",
            "5b82ab652d812688");
  }

  @Test
  void hash_ofLookalikes_differs() {
    List<Object> keys =
        List.of(
            0L,
            0,
            0d,
            -0d,
            "",
            "Aa",
            "BB",
            new BigDecimal("1.0"),
            new BigDecimal("1.00"),
            TIME,
            TIME.withLaterOffsetAtOverlap(),
            TIME.withFixedOffsetZone(),
            Instant.ofEpochSecond(1),
            Duration.ofSeconds(1),
            List.of(),
            Set.of(),
            Map.of(),
            List.of(List.of()),
            Arrays.asList((Object) null),
            List.of(1, 2),
            List.of(2, 1),
            List.of(List.of(1), 2),
            List.of(List.of(1, 2)),
            Set.of(Set.of(1, 2), Set.of(3)),
            Set.of(Set.of(1), Set.of(2, 3)),
            Map.of(1, 2),
            Map.of(2, 1),
            Map.of(1, 2, 3, 4),
            Map.of(1, 4, 3, 2),
            new Pair(1, 2),
            new SimpleKey(1, 2),
            new SimpleKey(new int[] {1, 2}, 0),
            new SimpleKey(new Integer[] {1, 2}, 0));
    assertThat(keys.stream().map(KeyCodec::hash)).doesNotHaveDuplicates();
  }

  record Cell(int x, int y) {
    @Override
    public int x() {
      return 0;
    }

    @Override
    public String toString() {
      Runnable anotherBootstrap = () -> {};
      return "cell " + anotherBootstrap + 1.5 * y + 10_000_000_000L * y;
    }
  }

  @Test
  void hash_ofRecordGrid_neverCollidesAndSpreads() {
    Set<Long> hashes = new HashSet<>();
    int[] byTopBits = new int[16];
    for (int i = 0; i < 40_000; i++) {
      long hash = hash(new Cell(i / 200, i % 200));
      hashes.add(hash);
      byTopBits[(int) (hash >>> 60)]++;
    }
    assertThat(hashes).hasSize(40_000).noneMatch(KeyCodec::isOpaque);
    assertThat(Arrays.stream(byTopBits)).allMatch(count -> count > 2300 && count < 2700);
  }

  record Name(String text) {
    @Override
    public final boolean equals(Object other) {
      return other instanceof Name that && text.equalsIgnoreCase(that.text);
    }

    @Override
    public final int hashCode() {
      return text.toLowerCase(Locale.ROOT).hashCode();
    }
  }

  @Test
  void hash_ofRecordWithOwnEquals_isOpaque() {
    assertThat(hash(new Name("a"))).isEqualTo(hash(new Name("A"))).matches(KeyCodec::isOpaque);
  }

  @Test
  void hash_ofRecordWithoutClassFile_isOpaque(@TempDir Path directory) throws Exception {
    try (URLClassLoader loader = Fixtures.compile(directory, "Id", "public record Id() {}")) {
      Object key = Fixtures.instantiate(loader, "Id");
      Files.delete(Path.of(loader.getResource("Id.class").toURI()));
      assertThat(isOpaque(hash(key))).isTrue();
    }
  }

  @Test
  void hash_withOneOrTwoOpaqueParts_isOpaque() {
    Point point = new Point(1, 2);
    assertThat(
            List.of(
                point,
                List.of(point, 1),
                Set.of(point, new Point(2, 1)),
                Map.of(1, point),
                Map.of(point, 1),
                new Pair(new int[0], 1),
                new SimpleKey(new Object[] {point}, 1)))
        .allMatch(key -> isOpaque(hash(key)));
  }

  @Test
  @SuppressWarnings("serial")
  void hash_ofSubclassThatInheritsEquals_isThatOfItsSuperclass() {
    assertThat(hash(new BigDecimal("1.5") {})).isEqualTo(hash(new BigDecimal("1.5")));
    assertThat(hash(new SimpleKey(1, 2) {})).isEqualTo(hash(new SimpleKey(1, 2)));
  }

  @Test
  @SuppressWarnings("JdkObsolete")
  void hash_aroundNestingLimit_treatsEqualKeysAlike() {
    Object one = "leaf";
    Object other = "leaf";
    for (int depth = 1; depth <= 50_000; depth++) {
      one = List.of(one, depth);
      other = new LinkedList<>(List.of(other, depth));
      if (depth < 2 * KeyHasher.MAX_DEPTH || depth == 50_000) {
        assertThat(hash(one)).isEqualTo(hash(other));
        assertThat(isOpaque(hash(one))).isEqualTo(depth > KeyHasher.MAX_DEPTH);
      }
    }
    assertThat(hash(new LinkedHashSet<>(List.of("a", nested(150), "b"))))
        .isEqualTo(hash(new LinkedHashSet<>(List.of("b", "a", nested(150)))))
        .isNotEqualTo(hash(Set.of("a", "c", nested(150))));
  }

  private static Object nested(int depth) {
    return depth == 0 ? "leaf" : List.of(nested(depth - 1));
  }

  @Test
  void hash_ofBranchingCycle_ends() {
    List<Object> list = new ArrayList<>();
    list.add(new Pair(list, list));
    list.add(new Pair(list, list));
    Object[] array = new Object[2];
    SimpleKey key = new SimpleKey(array, 1);
    Arrays.fill(array, array);
    assertThat(isOpaque(hash(list))).isTrue();
    assertThat(isOpaque(hash(key))).isTrue();
    assertThat(KeyCodec.isImmutable(key)).isFalse();
  }

  @Test
  void hash_whenListFails_namesTheClass() {
    List<Object> list = new ArrayList<>(List.of(1));
    List<Object> stale = list.subList(0, 1);
    list.add(2);
    assertThatThrownBy(() -> hash(stale))
        .isInstanceOf(CodecException.class)
        .hasMessageContaining("SubList");
  }
}
