package io.spillway.navy.blockcache;

import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Log;
import io.spillway.navy.index.Index;
import java.nio.ByteBuffer;

/**
 * A BlockCache's records: every change to its index, and each region as it is opened and sealed.
 * Recovery therefore reads nothing from the device. An entry is journalled before its bytes are
 * written; if they never are, it fails its checksum like any other.
 *
 * <pre>
 * ADDED, REMOVED: | hash (8) | location (8) |
 * REGION:  | id (4) | used bytes, 0 while open (4) | sequence (8) | weight (8) | namespace bits (8) |
 * SLOTS:   | shard (4) | its entries (4) | slots here (4) | slots, as the index holds them (9 each) |
 * </pre>
 */
final class BlockCacheLog implements Durable {
  private static final int ADDED = 0;
  private static final int REMOVED = 1;
  private static final int REGION = 2;
  private static final int SLOTS = 3;

  private static final int SLOTS_PER_RECORD = 4096;

  private final Index index;
  private final Regions regions;

  BlockCacheLog(Index index, Regions regions) {
    this.index = index;
    this.regions = regions;
  }

  @Override
  public void snapshot(Log out) {
    regions.images().forEach(image -> write(image, out));
    for (int shard = 0; shard < index.shardCount(); shard++) {
      ByteBuffer slots = index.copySlots(shard);
      int total = slots.remaining() / Index.SLOT_BYTES;
      for (int from = 0; from < total; from += SLOTS_PER_RECORD) {
        int count = Math.min(SLOTS_PER_RECORD, total - from);
        ByteBuffer payload = Log.payload(3 * Integer.BYTES + count * Index.SLOT_BYTES);
        payload.putInt(shard).putInt(total).putInt(count);
        out.append(
            SLOTS, payload.put(slots.slice(from * Index.SLOT_BYTES, count * Index.SLOT_BYTES)));
      }
    }
  }

  @Override
  public void replay(int type, ByteBuffer in) {
    switch (type) {
      case ADDED -> {
        long hash = in.getLong();
        long location = in.getLong();
        index.remove(hash, location);
        index.add(hash, location);
      }
      case REMOVED -> index.remove(in.getLong(), in.getLong());
      case REGION ->
          regions.restore(
              new Region.Image(in.getInt(), in.getInt(), in.getLong(), in.getLong(), in.getLong()));
      case SLOTS -> {
        int shard = in.getInt();
        int total = in.getInt();
        int count = in.getInt();
        index.addSlots(shard, total, in.limit(in.position() + count * Index.SLOT_BYTES));
      }
      default -> throw new IllegalArgumentException("Unknown BlockCache record " + type);
    }
  }

  @Override
  public void replayed() {
    index.forEach((prefix, location) -> regions.of(location).indexed(location));
    regions.restored();
  }

  @Override
  public void resume(Log journal) {
    regions.observe(image -> write(image, journal));
    index.observe(
        (hash, location, added) ->
            journal.append(
                added ? ADDED : REMOVED,
                Log.payload(2 * Long.BYTES).putLong(hash).putLong(location)));
  }

  private static void write(Region.Image region, Log out) {
    ByteBuffer payload = Log.payload(32).putInt(region.id()).putInt(region.usedBytes());
    payload.putLong(region.sequence()).putLong(region.weight()).putLong(region.namespaceBits());
    out.append(REGION, payload);
  }
}
