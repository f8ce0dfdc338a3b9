package io.spillway.navy.blockcache;

import io.spillway.device.BufferPool;
import io.spillway.navy.engine.Extent;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A window of one chunk that slides along an open region. Bytes go in at its end and reach the
 * device when the chunk is full, so a value of any size streams through it.
 *
 * <p>One appender at a time writes, and does its I/O outside the monitor. Readers copy under the
 * monitor, which the appender takes only to slide the window, after the write. So a byte is always
 * either in the window or on the device, and a reader never waits for the device here.
 */
final class WriteBuffer {
  private static final int PAGE_BYTES = 4096;

  private final Extent extent;
  private final ByteBuffer chunk;
  private final int blockBytes;

  // Written by the appender under the monitor, so the appender may read them without it.
  private @Nullable Region region;
  private long windowStart;

  /** How much of the chunk the device has. The appender's alone. */
  private int flushedBytes;

  private volatile boolean writing;

  WriteBuffer(Extent extent, int chunkBytes) {
    this.extent = extent;
    this.chunk = BufferPool.allocateAligned(chunkBytes);
    this.blockBytes = Math.max(PAGE_BYTES, extent.alignmentBytes());
  }

  void attach(Region opened) {
    slideTo(opened, opened.startBytes);
    opened.buffer = this;
  }

  /** Writes out what is left, and lets go of the region. */
  void detach(Region full) {
    retireChunk(full, full.endBytes());
    slideTo(null, 0);
    full.buffer = null;
  }

  /** Appends the source's remaining bytes, leaves its position alone, and returns the new end. */
  long put(Region open, long end, ByteBuffer source) {
    long newEnd = end;
    for (int at = source.position(); at < source.limit(); ) {
      if (newEnd == windowEnd()) {
        retireChunk(open, newEnd);
        slideTo(open, newEnd);
      }
      int bytes = (int) Math.min(source.limit() - at, windowEnd() - newEnd);
      chunk.put((int) (newEnd - windowStart), source, at, bytes);
      at += bytes;
      newEnd += bytes;
    }
    return newEnd;
  }

  /** Hands what has been appended to the device. */
  void flush() {
    if (region != null) {
      flushTo(region.endBytes());
    }
  }

  /** Whether so many bytes can be put, and padded to a block's end, with no I/O. */
  boolean hasRoom(Region open, int bytes) {
    return open.endBytes() + bytes <= windowEnd();
  }

  /** Whether the appender is at the device. Any thread may ask. */
  boolean isWriting() {
    return writing;
  }

  /**
   * Copies whatever part of a read lies in the window.
   *
   * @return how many bytes at the start of the read are on the device instead
   */
  synchronized int copy(Region wanted, long offset, ByteBuffer into) {
    long end = offset + into.limit();
    if (!holdsEnd(wanted, end)) {
      return into.limit();
    }
    long from = Math.max(offset, windowStart);
    into.put((int) (from - offset), chunk, (int) (from - windowStart), (int) (end - from));
    return (int) (from - offset);
  }

  /** An end beyond the window means that the region has begun another life; readers then retry. */
  synchronized boolean holdsEnd(Region wanted, long end) {
    return region == wanted && end > windowStart && end <= windowEnd();
  }

  private long windowEnd() {
    return windowStart + chunk.capacity();
  }

  private void retireChunk(Region open, long end) {
    if (!flushTo(end)) {
      open.writeFailed = true;
    }
  }

  /** Writes the new bytes in whole blocks. A last, partial block is written again next time. */
  private boolean flushTo(long end) {
    int filledBytes = (int) (end - windowStart);
    if (filledBytes <= flushedBytes) {
      return true;
    }
    int from = flushedBytes & -blockBytes;
    int to = (filledBytes + blockBytes - 1) & -blockBytes;
    writing = true;
    try {
      if (!extent.write(windowStart + from, chunk.slice(from, to - from))) {
        return false;
      }
    } finally {
      writing = false;
    }
    flushedBytes = filledBytes;
    return true;
  }

  private synchronized void slideTo(@Nullable Region newRegion, long start) {
    region = newRegion;
    windowStart = start;
    flushedBytes = 0;
  }
}
