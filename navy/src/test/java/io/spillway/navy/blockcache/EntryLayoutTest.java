package io.spillway.navy.blockcache;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.EntryLayout;
import io.spillway.navy.engine.Item;
import io.spillway.navy.testing.Golden;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class EntryLayoutTest {
  @Test
  void entry_passesOnlyInItsOwnLifeAndPlace() {
    ByteBuffer golden = Golden.bytes(Golden.ITEM, "ade7d6fb 0000000000");

    assertThat(EntryLayout.entryBytes(Item.sizeAt(golden, 0), 8)).isEqualTo(golden.limit());
    assertThat(EntryLayout.verify(golden, 0, 5, 64)).isEqualTo(Golden.item(Item.NEVER));
    assertThat(EntryLayout.verify(golden, 0, 6, 64)).isNull();
    assertThat(EntryLayout.verify(golden, 0, 5, 72)).isNull();
  }

  @Test
  void padding_isOnlyWhatIsSmallBesideTheEntry() {
    assertThat(EntryLayout.paddedBytes(8192, 4032)).isEqualTo(4096);
    assertThat(EntryLayout.paddedBytes(8192, 4096)).isEqualTo(4096);
    assertThat(EntryLayout.paddedBytes(8192, 3960)).isEqualTo(3960);
    assertThat(EntryLayout.paddedBytes(3952, 136)).isEqualTo(136);
    assertThat(EntryLayout.paddedBytes(0, 65_536 - 136)).isEqualTo(65_536 - 136);
  }
}
