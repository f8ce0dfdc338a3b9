package io.spillway.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;

/**
 * A fixed span of bytes that any number of threads read and write at offsets.
 *
 * <p>Calls run on the caller's thread, but for {@link #tryReadAsync}. An interrupt neither fails a
 * call nor harms the device, and the interrupt flag stays set. A read that overlaps a write in
 * flight may see any mix of old and new bytes. A fault of the medium, or a closed device, is an
 * {@link IOException}, after which the buffer's position and the bytes in the range are
 * unspecified. A range outside the device or a misaligned write is a bug, and an {@link
 * IllegalArgumentException}.
 *
 * <p>This class checks, aligns, counts and times. A subclass only moves aligned ranges, to a medium
 * of its own or to other devices that it wraps.
 */
public abstract class Device implements Closeable {
  private static final int SAMPLE_ONE_IN = 32;

  private final long sizeBytes;
  private final int alignmentBytes;
  private final boolean isInMemory;
  private final Meter reads = new Meter(SAMPLE_ONE_IN);
  private final Meter writes;
  private final StagingArea stagingArea = new StagingArea();
  private final AtomicBoolean closed = new AtomicBoolean();

  protected Device(long sizeBytes, int alignmentBytes) {
    this(sizeBytes, alignmentBytes, /* isInMemory= */ false);
  }

  Device(long sizeBytes, int alignmentBytes, boolean isInMemory) {
    checkSize(sizeBytes);
    if (Integer.bitCount(alignmentBytes) != 1
        || alignmentBytes < 1
        || alignmentBytes > BufferPool.ALIGNMENT_BYTES) {
      throw new IllegalArgumentException(
          "The alignment must be a power of two up to %d, not %d"
              .formatted(BufferPool.ALIGNMENT_BYTES, alignmentBytes));
    }
    this.sizeBytes = sizeBytes;
    this.alignmentBytes = alignmentBytes;
    this.isInMemory = isInMemory;
    writes = new Meter(isInMemory ? SAMPLE_ONE_IN : 1); // a drive's are few, and slow
  }

  public final long sizeBytes() {
    return sizeBytes;
  }

  /** The unit of a write's offset and length: a power of two, and 1 if anything goes. */
  public final int alignmentBytes() {
    return alignmentBytes;
  }

  /** Whether a transfer is only a copy, and never waits for a drive. */
  public final boolean isInMemory() {
    return isInMemory;
  }

  /**
   * Fills the rest of {@code dst} and advances its position. The range need not be aligned. Space
   * that was never written reads as zeros. A buffer from {@link BufferPool} saves a copy.
   */
  public final void read(long offset, ByteBuffer dst) throws IOException {
    int length = dst.remaining();
    checkAccess(offset, length);
    if (length == 0) {
      return;
    }
    if (isAligned(offset, length) && canTransfer(dst)) {
      meteredRead(offset, dst);
    } else {
      long width = alignUp(offset + length) - alignDown(offset);
      stagingArea.run(width, staging -> readThrough(staging, offset, dst));
    }
  }

  /**
   * Starts a read of any range, if that can be done without waiting, and returns whether it was. If
   * not, the callback hears nothing and {@link #read} is the way: the device has no asynchronous
   * engine, is closed or has too much in flight, or the range does not suit it.
   */
  public final boolean tryReadAsync(long offset, int length, ReadCallback callback) {
    checkRange(offset, length);
    long from = alignDown(offset);
    long width = alignUp(offset + length) - from;
    if (length == 0 || width > Integer.MAX_VALUE || closed.get()) {
      return false;
    }
    return startRead(from, (int) width, new AsyncRead((int) (offset - from), length, callback));
  }

  /** Whether {@link #tryReadAsync} is worth trying. The answer does not change. */
  public boolean readsAsynchronously() {
    return false;
  }

  /** Returns a placement that nobody else has, or the default one if the medium has none left. */
  public Placement allocatePlacement() {
    return Placement.DEFAULT;
  }

  /** Writes the rest of {@code src} and advances its position. */
  public final void write(long offset, ByteBuffer src) throws IOException {
    write(offset, src, Placement.DEFAULT);
  }

  /** Writes as part of a stream that came from {@link #allocatePlacement}. */
  public final void write(long offset, ByteBuffer src, Placement placement) throws IOException {
    int length = src.remaining();
    checkAccess(offset, length);
    if (!isAligned(offset, length)) {
      throw new IllegalArgumentException(
          "A write of %d bytes at %d is not aligned to %d"
              .formatted(length, offset, alignmentBytes));
    }
    if (length == 0) {
      return;
    }
    if (canTransfer(src)) {
      meteredWrite(offset, src, placement);
    } else {
      stagingArea.run(length, staging -> writeThrough(staging, offset, src, placement));
    }
  }

  /** Makes every write that has returned as durable as the medium allows. */
  public final void sync() throws IOException {
    checkOpen();
    try {
      syncMedium();
    } catch (IOException e) {
      writes.errors.increment();
      throw e;
    }
  }

  /** The one figure of {@link #stats} that is cheap enough to ask for at every write. */
  public final long bytesWritten() {
    return writes.bytes.sum();
  }

  public final DeviceStats stats() {
    return new DeviceStats(
        reads.operations.sum(),
        reads.bytes.sum(),
        reads.errors.sum(),
        reads.latency.snapshot(),
        writes.operations.sum(),
        writes.bytes.sum(),
        writes.errors.sum(),
        writes.latency.snapshot());
  }

  /** Releases the medium, without a sync. A call in flight either completes or fails. */
  @Override
  public final void close() throws IOException {
    if (closed.compareAndSet(false, true)) {
      closeMedium();
    }
  }

  /**
   * Fills the rest of {@code dst} from an aligned range, which may run on to the end of the block
   * that holds the device's last byte.
   */
  protected abstract void readMedium(long offset, ByteBuffer dst) throws IOException;

  /**
   * Starts a read of a range like {@link #readMedium}'s, or returns false. It never blocks. A
   * wrapper passes it on to {@link #tryReadAsync}, and overrides {@link #readsAsynchronously} too.
   */
  protected boolean startRead(long offset, int length, ReadCallback callback) {
    return false;
  }

  /** Drains {@code src} into an aligned range, leaving the buffer's contents as they are. */
  protected abstract void writeMedium(long offset, ByteBuffer src, Placement placement)
      throws IOException;

  protected abstract void syncMedium() throws IOException;

  /** Called once, perhaps with transfers in flight. */
  protected abstract void closeMedium() throws IOException;

  /**
   * Whether the medium can use this buffer, from its position. If not, the bytes go in pieces
   * through aligned direct memory.
   */
  protected boolean canTransfer(ByteBuffer buffer) {
    return true;
  }

  static void checkSize(long sizeBytes) {
    if (sizeBytes <= 0) {
      throw new IllegalArgumentException("A device cannot have " + sizeBytes + " bytes");
    }
  }

  static IOException closedException() {
    return new IOException("The device is closed");
  }

  private void readThrough(ByteBuffer staging, long offset, ByteBuffer dst) throws IOException {
    long end = offset + dst.remaining();
    for (long at = offset; at < end; ) {
      long from = alignDown(at);
      long to = Math.min(alignUp(end), from + staging.capacity());
      meteredRead(from, staging.clear().limit((int) (to - from)));
      dst.put(staging.position((int) (at - from)).limit((int) (Math.min(to, end) - from)));
      at = to;
    }
  }

  private void writeThrough(ByteBuffer staging, long offset, ByteBuffer src, Placement placement)
      throws IOException {
    for (long at = offset; src.hasRemaining(); ) {
      int piece = Math.min(src.remaining(), staging.capacity());
      meteredWrite(at, staging.clear().limit(piece).put(0, src, src.position(), piece), placement);
      src.position(src.position() + piece);
      at += piece;
    }
  }

  private void meteredRead(long offset, ByteBuffer dst) throws IOException {
    int length = dst.remaining();
    long start = reads.latency.start();
    try {
      readMedium(offset, dst);
    } catch (IOException e) {
      reads.errors.increment();
      throw e;
    }
    reads.succeeded(length, start);
  }

  private void meteredWrite(long offset, ByteBuffer src, Placement placement) throws IOException {
    int length = src.remaining();
    long start = writes.latency.start();
    try {
      writeMedium(offset, src, placement);
    } catch (IOException e) {
      writes.errors.increment();
      throw e;
    }
    writes.succeeded(length, start);
  }

  private void checkAccess(long offset, int length) throws IOException {
    checkRange(offset, length);
    checkOpen();
  }

  private void checkRange(long offset, int length) {
    if (offset < 0 || length < 0 || offset > sizeBytes - length) {
      throw new IllegalArgumentException(
          "%d bytes at %d lie outside a device of %d bytes".formatted(length, offset, sizeBytes));
    }
  }

  private void checkOpen() throws IOException {
    if (closed.get()) {
      throw closedException();
    }
  }

  private boolean isAligned(long offset, int length) {
    return ((offset | length) & (alignmentBytes - 1)) == 0;
  }

  private long alignDown(long offset) {
    return offset & -alignmentBytes;
  }

  private long alignUp(long offset) {
    return alignDown(offset + alignmentBytes - 1);
  }

  /** Counts a read, and trims it to what was asked for. */
  private final class AsyncRead implements ReadCallback {
    private final int skipBytes;
    private final int length;
    private final ReadCallback callback;
    private final long start = reads.latency.start();

    AsyncRead(int skipBytes, int length, ReadCallback callback) {
      this.skipBytes = skipBytes;
      this.length = length;
      this.callback = callback;
    }

    @Override
    public void completed(ByteBuffer bytes) {
      reads.succeeded(bytes.limit(), start);
      callback.completed(bytes.slice(skipBytes, length).order(ByteOrder.LITTLE_ENDIAN));
    }

    @Override
    public void failed(IOException cause) {
      reads.errors.increment();
      callback.failed(cause);
    }
  }

  /** The figures for one direction. */
  private static final class Meter {
    final LongAdder operations = new LongAdder();
    final LongAdder bytes = new LongAdder();
    final LongAdder errors = new LongAdder();
    final LatencyRecorder latency;

    Meter(int sampleOneIn) {
      latency = new LatencyRecorder(sampleOneIn);
    }

    void succeeded(int length, long start) {
      latency.stop(start);
      operations.increment();
      bytes.add(length);
    }
  }
}
