package io.spillway.navy.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.testing.Golden;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class ItemLayoutTest {
  @Test
  void withoutDeadline() {
    assertLayout(Golden.item(Item.NEVER), Golden.bytes(Golden.ITEM));
  }

  @Test
  void withDeadline() {
    assertLayout(
        Golden.item(0x1122334455L),
        Golden.bytes("0807060504030201 0d0c0b0a 02000c000080 5544332211000000 6b79 76616c"));
  }

  private static void assertLayout(Item item, ByteBuffer golden) {
    ByteBuffer out = Log.payload(item.sizeBytes());
    item.writeTo(out);
    assertThat(out.flip()).isEqualTo(golden);
    assertThat(Item.at(golden, 0)).isEqualTo(item);
  }
}
