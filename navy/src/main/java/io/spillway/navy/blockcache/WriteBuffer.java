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
    retireChunk(full);
    slideTo(null, 0);
    full.buffer = null;
  }

  /** Appends the source's remaining bytes, and leaves its position alone. */
  void put(Region open, ByteBuffer source) {
    for (int at = source.position(); at < source.limit(); ) {
      if (!chunk.hasRemaining()) {
        retireChunk(open);
        slideTo(open, windowStart + chunk.capacity());
      }
      int bytes = Math.min(source.limit() - at, chunk.remaining());
      chunk.put(chunk.position(), source, at, bytes).position(chunk.position() + bytes);
      at += bytes;
    }
  }

  /** Writes the new bytes in whole blocks. A last, partial block is written again next time. */
  boolean flush() {
    if (flushedBytes == chunk.position()) {
      return true;
    }
    int from = flushedBytes & -blockBytes;
    int to = (chunk.position() + blockBytes - 1) & -blockBytes;
    if (!extent.write(windowStart + from, chunk.slice(from, to - from))) {
      return false;
    }
    flushedBytes = chunk.position();
    return true;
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
    return region == wanted && end > windowStart && end <= windowStart + chunk.capacity();
  }

  private void retireChunk(Region open) {
    if (!flush()) {
      open.writeFailed = true;
    }
  }

  private synchronized void slideTo(@Nullable Region newRegion, long start) {
    region = newRegion;
    windowStart = start;
    flushedBytes = 0;
    chunk.position(0);
  }
}
