package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.Fixtures.LOADER;
import static io.spillway.tiers.codec.Fixtures.bytesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cache.interceptor.SimpleKey;

class BuiltinsTest {
  private final KeyCodec keys = Codecs.java(LOADER).keys();

  static List<Arguments> golden() {
    return List.of(
        arguments(258L, "01 0201000000000000"),
        arguments(258, "02 02010000"),
        arguments((short) -2, "03 feffffff"),
        arguments((byte) -2, "04 fe"),
        arguments('€', "05 ac200000"),
        arguments(true, "06 01"),
        arguments(1f, "07 0000803f"),
        arguments(-0d, "08 0000000000000080"),
        arguments(new UUID(1, 2), "09 0100000000000000 0200000000000000"),
        arguments("", "0a"),
        arguments("aé", "0a 61e9"),
        arguments("a\ud800", "0b 6100 00d8"),
        arguments("a\udc00", "0b 6100 00dc"),
        arguments(new byte[] {1, 2}, "0c 0102"),
        arguments(new SimpleKey("a", null), "10 01 0c000000 11 00 02000000 0a61 00000000"));
  }

  @ParameterizedTest
  @MethodSource("golden")
  void encode_givesGoldenBytes(Object key, String hex) {
    assertThat(bytesOf(keys, key)).isEqualTo(ByteBuffer.wrap(parse(hex)));
  }

  @ParameterizedTest
  @MethodSource("golden")
  void decode_fromMiddleOfAnyBuffer_givesTheKey(Object key, String hex) {
    byte[] bytes = parse(hex);
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      for (ByteBuffer whole : List.of(ByteBuffer.allocate(64), ByteBuffer.allocateDirect(64))) {
        ByteBuffer in = whole.slice(2, 60).order(order).put(3, bytes);
        in.position(3).limit(3 + bytes.length);
        assertThat(keys.decode(in)).isEqualTo(key);
        assertThat(keys.matches(key, in)).isEqualTo(!(key instanceof byte[]));
        assertThat(in.position()).isEqualTo(3);
      }
    }
  }

  @Test
  void matches_nearMisses_isFalse() {
    List<Object> all =
        List.of(1L, 2L, 1, 2, "a", "b", "a\0", "š", "", new UUID(1, 1), new UUID(1, 2), 1d);
    for (Object key : all) {
      for (Object stored : all) {
        assertThat(keys.matches(key, bytesOf(keys, stored))).isEqualTo(key.equals(stored));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "00", "01 00", "0b 61", "0d", "0d 7372ff00", "10", "10 63", "10 01 ffffff7f"})
  void decode_malformed_throwsCodecException(String hex) {
    assertThatThrownBy(() -> keys.decode(ByteBuffer.wrap(parse(hex))))
        .isInstanceOf(CodecException.class);
  }

  @Test
  void sink_afterGrowingAndReset_holdsOnlyNewBytes() {
    ByteSink sink = new ByteSink();
    String large = "€".repeat(1 << 20);
    keys.encode(7L, sink);
    keys.encode(large, sink);
    assertThat(keys.decode(sink.view(0, 9))).isEqualTo(7L);
    assertThat(keys.decode(sink.view(9, sink.size()))).isEqualTo(large);
    sink.reset();
    keys.encode(8L, sink);
    assertThat(keys.decode(sink.view(0, sink.size()))).isEqualTo(8L);
    assertThat(sink.view(0, 0).array().length).isLessThan(1 << 20);
  }

  private static byte[] parse(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
