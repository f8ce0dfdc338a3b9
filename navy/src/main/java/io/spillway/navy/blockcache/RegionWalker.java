package io.spillway.navy.blockcache;

import io.spillway.device.BufferPool;
import io.spillway.navy.engine.EntryLayout;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.Location;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the indexed entries of one sealed region, reading it from front to back. */
final class RegionWalker implements AutoCloseable {
  private static final int WINDOW_BYTES = 256 << 10;

  private record Straggler(long prefix, long location) {}

  private final Extent extent;
  private final Index index;
  private final Entries entries;
  private final Region region;

  private @Nullable ByteBuffer window;
  private long windowStart;

  RegionWalker(Extent extent, Index index, Entries entries, Region region) {
    this.extent = extent;
    this.index = index;
    this.entries = entries;
    this.region = region;
  }

  /**
   * Gives each intact item and its location to a visitor, which must take it out of the region.
   * Afterwards the index does not point into the region.
   */
  void evacuate(ObjLongConsumer<Item> visitor) {
    followHeaders(visitor);
    if (!region.isDead()) {
      sweepIndex(visitor);
    }
  }

  /** The quick way. Headers are not verified, so damage can derail it or end it early. */
  private void followHeaders(ObjLongConsumer<Item> visitor) {
    long offset = region.startBytes;
    while (region.endBytes() - offset >= Item.MIN_HEADER_BYTES && !region.isDead()) {
      ByteBuffer header = load(offset, Item.MIN_HEADER_BYTES, WINDOW_BYTES);
      if (header == null) {
        return;
      }
      int at = (int) (offset - windowStart);
      long hash = Item.hashAt(header, at);
      int entryBytes = EntryLayout.entryBytes(Item.sizeAt(header, at), index.alignmentBytes());
      long location = index.find(hash, offset);
      if (location != Location.NONE) {
        visit(hash, location, WINDOW_BYTES, visitor);
      }
      offset += EntryLayout.paddedBytes(offset, entryBytes);
    }
  }

  /** The sure way, which costs a pass over the whole index. */
  private void sweepIndex(ObjLongConsumer<Item> visitor) {
    Map<Long, Straggler> byOffset = new TreeMap<>();
    index.forEach(
        (prefix, location) -> {
          long offset = Location.offset(location);
          if (offset >= region.startBytes && offset < region.endBytes()) {
            byOffset.put(offset, new Straggler(prefix, location));
          }
        });
    close(); // a window that was damaged on its way here deserves a second read
    byOffset.values().forEach(entry -> visit(entry.prefix, entry.location, 0, visitor));
  }

  private void visit(long hash, long location, int readAhead, ObjLongConsumer<Item> visitor) {
    long offset = Location.offset(location);
    ByteBuffer bytes = load(offset, Location.weight(location), readAhead);
    Item item =
        bytes == null
            ? null
            : EntryLayout.verify(bytes, (int) (offset - windowStart), region.sequence, offset);
    if (item == null) {
      entries.discard(hash, location, null, bytes != null);
    } else {
      visitor.accept(item, location);
    }
  }

  /** Makes the window cover these bytes, as far as the region goes. Null if the device fails. */
  private @Nullable ByteBuffer load(long offset, int bytes, int readAhead) {
    long available = region.endBytes() - offset;
    if (window == null
        || offset < windowStart
        || offset + Math.min(bytes, available) > windowStart + window.limit()) {
      close();
      window = BufferPool.acquire((int) Math.min(Math.max(bytes, readAhead), available));
      windowStart = offset;
      if (!extent.read(offset, window)) {
        close();
      }
    }
    return window;
  }

  @Override
  public void close() {
    if (window != null) {
      BufferPool.release(window);
      window = null;
    }
  }
}
