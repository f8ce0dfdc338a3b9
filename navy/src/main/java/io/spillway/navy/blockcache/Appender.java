package io.spillway.navy.blockcache;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.index.Location;
import io.spillway.navy.scheduler.JobScheduler;
import java.nio.ByteBuffer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** One stream of entries: it fills a region, seals it and takes the next. */
final class Appender {
  private static final int CHUNK_BYTES = 1 << 20;
  private static final long FLUSH_MILLIS = 250;

  enum Result {
    INDEXED,
    NOT_INDEXED,
    NO_REGION
  }

  private final Extent extent;
  private final Regions regions;
  private final JobScheduler scheduler;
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

  Appender(Extent extent, Regions regions, JobScheduler scheduler, int alignmentBytes) {
    this.extent = extent;
    this.regions = regions;
    this.scheduler = scheduler;
    this.alignmentBytes = alignmentBytes;
    trailer = ByteBuffer.allocate(EntryLayout.CHECKSUM_BYTES + alignmentBytes).order(LITTLE_ENDIAN);
  }

  /**
   * Appends an item that fits in a region.
   *
   * @param source gives a newly opened region, or null if there is none
   * @param indexer puts the new location in the index. It runs before the region can be sealed, so
   *     a reclaim never misses an entry that is about to be indexed
   */
  synchronized Result append(Item item, Supplier<@Nullable Region> source, LongPredicate indexer) {
    if (buffer == null) {
      int quarter = Math.max(4096, regions.regionBytes() / 4 & -4096);
      buffer = new WriteBuffer(extent, Math.min(CHUNK_BYTES, quarter));
    }
    int entryBytes = EntryLayout.entryBytes(item.sizeBytes(), alignmentBytes);
    if (region != null && entryBytes > regions.regionBytes() - region.usedBytes) {
      buffer.detach(region);
      regions.seal(region);
      region = null;
    }
    if (region == null) {
      region = source.get();
      if (region == null) {
        return Result.NO_REGION;
      }
      buffer.attach(region);
    }
    long location = Location.of(region.endBytes(), entryBytes);
    write(buffer, region, item, entryBytes);
    region.appended(item.namespace(), location, entryBytes);
    if (!flushScheduled) {
      flushScheduled = true;
      scheduler.schedule(this::flush, FLUSH_MILLIS);
    }
    if (indexer.test(location)) {
      return Result.INDEXED;
    }
    region.unindexed(location);
    return Result.NOT_INDEXED;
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
