package io.spillway.navy.bighash;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Log;
import io.spillway.navy.testing.Golden;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class BucketLayoutTest {
  @Test
  void bucket() {
    List<Item> items = List.of(Golden.item(Item.NEVER), Golden.item(Item.NEVER));
    ByteBuffer golden =
        Golden.bytes("6d4a680c 07000000 3a000000", Golden.ITEM, Golden.ITEM, "000000000000");

    ByteBuffer out = Log.payload(64);
    Bucket.write(out, 7, items);
    assertThat(out).isEqualTo(golden);
    assertThat(Bucket.verify(golden, 8)).isFalse();
    assertThat(Bucket.verify(golden, 7)).isTrue();
    assertThat(Bucket.items(golden)).isEqualTo(items);
  }
}
