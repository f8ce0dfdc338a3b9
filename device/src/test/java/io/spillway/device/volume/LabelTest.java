package io.spillway.device.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What stored volumes depend on. */
class LabelTest {
  private static final UUID ID = new UUID(1, 2);
  private static final Label LABEL = new Label(ID, 3, 4, 1 << 20, true, 5);
  private static final String MAGIC = "5350494c4c574159564f4c554d452121";
  private static final String FIELDS =
      "01000000000000000200000000000000030000000400000000001000010000000500000000000000";

  @Test
  void bytes_areGolden() throws IOException {
    assertThat(HexFormat.of().formatHex(LABEL.toBytes()))
        .isEqualTo(MAGIC + "01000000" + FIELDS + "51bcb2b5");
    assertThat(Label.parse(LABEL.toBytes(), "here")).isEqualTo(LABEL);
  }

  @Test
  void parse_anyFlippedBit_isOursButDamaged() throws IOException {
    for (int bit = 0; bit < Label.BYTES * Byte.SIZE; bit++) {
      byte[] bytes = LABEL.toBytes();
      bytes[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      assertThat(Label.parse(bytes, "here")).isNull();
      assertThat(Label.resembles(bytes)).isTrue();
    }
  }

  @Test
  void parse_newerVersion_isRefused() {
    byte[] bytes = HexFormat.of().parseHex(MAGIC + "02000000" + FIELDS + "10d04115");
    assertThatIOException()
        .isThrownBy(() -> Label.parse(bytes, "here"))
        .withMessageContaining("newer");
  }

  /** The figure is from OpenSSL's HMAC and XTS, and pins the derivation of the key too. */
  @Test
  void keyCheck_isGolden_whateverEndsTheLine(@TempDir Path directory) throws IOException {
    for (String end : new String[] {"", "\n", "\r\n"}) {
      Path file = Files.writeString(directory.resolve("key"), "0123456789abcdef".repeat(2) + end);
      assertThat(Encryption.withKeyFile(file).keyCheck(ID)).isEqualTo(0xecee4c9d3e2b7109L);
    }
  }
}
