package io.spillway.navy.index;

import io.spillway.navy.engine.Log;
import java.nio.ByteBuffer;

/**
 * An index as records of a checkpoint.
 *
 * <pre>
 * | shard (4) | its entries (4) | slots here (4) | bytes of each (4) | slots, as a page holds them |
 * </pre>
 */
public final class IndexRecords {
  private static final int SLOTS_PER_RECORD = 4096;

  private IndexRecords() {}

  public static void write(Index index, Log out, int type) {
    int slotBytes = index.slotBytes();
    for (int shard = 0; shard < index.shardCount(); shard++) {
      ByteBuffer slots = index.copySlots(shard);
      int total = slots.remaining() / slotBytes;
      for (int from = 0; from < total; from += SLOTS_PER_RECORD) {
        int count = Math.min(SLOTS_PER_RECORD, total - from);
        ByteBuffer payload = Log.payload(4 * Integer.BYTES + count * slotBytes);
        payload.putInt(shard).putInt(total).putInt(count).putInt(slotBytes);
        out.append(type, payload.put(slots.slice(from * slotBytes, count * slotBytes)));
      }
    }
  }

  public static void read(ByteBuffer in, Index index) {
    int shard = in.getInt();
    int total = in.getInt();
    if (total > index.shardLimit()) {
      throw new IllegalArgumentException("A shard of the index claims " + total + " entries");
    }
    int count = in.getInt();
    int slotBytes = in.getInt();
    index.addSlots(shard, total, slotBytes, in.limit(in.position() + count * slotBytes));
  }
}
