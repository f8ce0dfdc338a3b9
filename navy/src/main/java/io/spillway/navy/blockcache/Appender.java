package io.spillway.navy.blockcache;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.EntryLayout;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.index.Location;
import io.spillway.navy.scheduler.Housekeeper;
import java.nio.ByteBuffer;
import java.util.function.LongPredicate;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** One lane of entries: it fills a region, seals it and takes the next. */
final class Appender {
  private static final int CHUNK_BYTES = 512 << 10;
  private static final long FLUSH_MILLIS = 250;

  enum Result {
    INDEXED,
    NOT_INDEXED,
    NO_REGION
  }

  private final int lane;
  private final Extent extent;
  private final Regions regions;
  private final Housekeeper housekeeper;
  private final int alignmentBytes;

  @GuardedBy("this")
  private final CRC32C crc = new CRC32C();

  @GuardedBy("this")
  private final ByteBuffer header = ByteBuffer.allocate(Item.MAX_HEADER_BYTES).order(LITTLE_ENDIAN);

  /** The checksum, then zeros. */
  @GuardedBy("this")
  private final ByteBuffer trailer;

  @GuardedBy("this")
  private @Nullable WriteBuffer buffer;

  @GuardedBy("this")
  private @Nullable Region region;

  @GuardedBy("this")
  private boolean flushScheduled;

  Appender(int lane, Extent extent, Regions regions, Housekeeper housekeeper, int alignmentBytes) {
    this.lane = lane;
    this.extent = extent;
    this.regions = regions;
    this.housekeeper = housekeeper;
    this.alignmentBytes = alignmentBytes;
    trailer = ByteBuffer.allocate(EntryLayout.CHECKSUM_BYTES + alignmentBytes).order(LITTLE_ENDIAN);
  }

  /**
   * Appends an item that fits in a region, opening one if it must.
   *
   * @param indexer puts the new location in the index. It runs before the region can be sealed, so
   *     a reclaim never misses an entry that is about to be indexed
   */
  synchronized Result append(Item item, int hits, boolean mayUseReserve, LongPredicate indexer) {
    Result result = appendIfRoom(item, hits, indexer);
    if (result != Result.NO_REGION) {
      return result;
    }
    if (buffer == null) {
      int quarter = Math.max(4096, regions.regionBytes() / 4 & -4096);
      buffer = new WriteBuffer(extent, Math.min(CHUNK_BYTES, quarter));
    }
    seal();
    region = regions.open(lane, mayUseReserve);
    if (region != null) {
      buffer.attach(region);
    }
    return appendIfRoom(item, hits, indexer);
  }

  synchronized Result appendIfRoom(Item item, int hits, LongPredicate indexer) {
    int entryBytes = EntryLayout.entryBytes(item.sizeBytes(), alignmentBytes);
    if (buffer == null || region == null || entryBytes > regions.regionBytes() - region.usedBytes) {
      return Result.NO_REGION;
    }
    long location = Location.withHits(Location.of(region.endBytes(), entryBytes), hits);
    write(buffer, region, item, entryBytes);
    region.appended(item.namespace(), location, entryBytes);
    regions.indexed(location);
    if (!flushScheduled) {
      flushScheduled = true;
      housekeeper.schedule(this::flush, FLUSH_MILLIS);
    }
    if (indexer.test(location)) {
      return Result.INDEXED;
    }
    regions.unindexed(location);
    return Result.NOT_INDEXED;
  }

  synchronized void seal() {
    if (buffer != null && region != null) {
      buffer.detach(region);
      regions.seal(region);
      region = null;
    }
  }

  synchronized void flush() {
    flushScheduled = false;
    if (buffer != null) {
      buffer.flush();
    }
  }

  @GuardedBy("this")
  private void write(WriteBuffer out, Region open, Item item, int entryBytes) {
    item.writeHeaderTo(header.clear());
    crc.reset();
    writeChecked(out, open, header.flip());
    writeChecked(out, open, item.key());
    writeChecked(out, open, item.value());
    trailer.clear().putInt(0, EntryLayout.checksum(crc, open.sequence, open.endBytes()));
    out.put(open, trailer.limit(entryBytes - item.sizeBytes()));
  }

  @GuardedBy("this")
  private void writeChecked(WriteBuffer out, Region open, ByteBuffer part) {
    int position = part.position();
    crc.update(part);
    out.put(open, part.position(position));
  }
}
