package io.spillway.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A device in direct memory. Each page is allocated by the first write to it at the latest, and a
 * write for which the JVM has no more direct memory fails as one to a full disk does.
 */
public final class MemoryDevice extends Device {
  private static final int PAGE_BYTES = 256 * 1024;
  private static final long MAX_BYTES = 1L << 40;

  /** Null once closed. A transfer in flight keeps the table that it began with. */
  private volatile @Nullable AtomicReferenceArray<ByteBuffer> pages;

  public MemoryDevice(long sizeBytes) {
    this(sizeBytes, 1);
  }

  public MemoryDevice(long sizeBytes, int alignmentBytes) {
    super(sizeBytes, alignmentBytes, /* isInMemory= */ true);
    if (sizeBytes > MAX_BYTES) {
      throw new IllegalArgumentException(
          "A memory device holds at most 1 TB, not " + sizeBytes + " bytes");
    }
    pages = new AtomicReferenceArray<>(pageIndex(sizeBytes - 1) + 1);
  }

  /** Allocates every page now, so that no write pays for the system's page faults. */
  public void reserve() throws IOException {
    var table = openPages();
    for (int index = 0; index < table.length(); index++) {
      pageForWrite(table, index);
    }
  }

  @Override
  protected void readMedium(long offset, ByteBuffer dst) throws IOException {
    var table = openPages();
    for (long at = offset; dst.hasRemaining(); ) {
      int inPage = (int) (at % PAGE_BYTES);
      int piece = Math.min(dst.remaining(), PAGE_BYTES - inPage);
      ByteBuffer page = table.get(pageIndex(at));
      if (page == null) {
        Zeros.put(dst, piece);
      } else {
        dst.put(dst.position(), page, inPage, piece).position(dst.position() + piece);
      }
      at += piece;
    }
  }

  @Override
  protected void writeMedium(long offset, ByteBuffer src, Placement placement) throws IOException {
    var table = openPages();
    for (long at = offset; src.hasRemaining(); ) {
      int inPage = (int) (at % PAGE_BYTES);
      int piece = Math.min(src.remaining(), PAGE_BYTES - inPage);
      pageForWrite(table, pageIndex(at)).put(inPage, src, src.position(), piece);
      src.position(src.position() + piece);
      at += piece;
    }
  }

  @Override
  protected void syncMedium() {}

  @Override
  protected void closeMedium() {
    pages = null;
  }

  private AtomicReferenceArray<ByteBuffer> openPages() throws IOException {
    var table = pages;
    if (table == null) {
      throw closedException();
    }
    return table;
  }

  private static ByteBuffer pageForWrite(AtomicReferenceArray<ByteBuffer> table, int index)
      throws IOException {
    if (table.get(index) == null) {
      try {
        table.compareAndSet(index, null, ByteBuffer.allocateDirect(PAGE_BYTES));
      } catch (OutOfMemoryError e) {
        throw new IOException("No direct memory for the device; see -XX:MaxDirectMemorySize", e);
      }
    }
    return table.get(index);
  }

  private static int pageIndex(long offset) {
    return (int) (offset / PAGE_BYTES);
  }
}
