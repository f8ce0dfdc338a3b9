package io.spillway.device;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Lends aligned direct buffers for the length of one I/O. The pool is shared by the process, fills
 * as it is used and holds about 12 MB at most. It has no per-thread state, so the bound holds for
 * any number of threads. Every buffer is little-endian.
 */
public final class BufferPool {
  /** The alignment in memory of every direct buffer made here; enough for direct I/O. */
  public static final int ALIGNMENT_BYTES = 4096;

  private static final int KB = 1024;

  private static final Shelf[] SHELVES = {
    new Shelf(16 * KB, 128), new Shelf(128 * KB, 32), new Shelf((1024 + 16) * KB, 6)
  };

  private BufferPool() {}

  /**
   * Returns a buffer with position 0, limit {@code bytes} and arbitrary contents. It is a heap
   * buffer if the size is over about 1 MB or the pool has run out. Never blocks.
   */
  public static ByteBuffer acquire(int bytes) {
    ByteBuffer pooled = tryAcquire(bytes);
    return pooled != null ? pooled : ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Gives back the very buffer that {@link #acquire} returned, once, from any thread. Buffers that
   * are not the pool's are ignored.
   */
  public static void release(ByteBuffer buffer) {
    if (!buffer.isDirect()) {
      return;
    }
    for (Shelf shelf : SHELVES) {
      if (shelf.bufferBytes == buffer.capacity()) {
        shelf.putBack(buffer);
        return;
      }
    }
  }

  /** Allocates a zeroed direct buffer that belongs to the caller. */
  public static ByteBuffer allocateAligned(int bytes) {
    ByteBuffer padded = ByteBuffer.allocateDirect(Math.addExact(bytes, ALIGNMENT_BYTES - 1));
    int start = -padded.alignmentOffset(0, ALIGNMENT_BYTES) & (ALIGNMENT_BYTES - 1);
    return padded.slice(start, bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static @Nullable ByteBuffer tryAcquire(int bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("A buffer cannot have " + bytes + " bytes");
    }
    for (Shelf shelf : SHELVES) {
      ByteBuffer buffer = bytes <= shelf.bufferBytes ? shelf.take() : null;
      if (buffer != null) {
        return buffer.clear().limit(bytes).order(ByteOrder.LITTLE_ENDIAN);
      }
    }
    return null;
  }

  /**
   * Buffers of one size, each in a fixed slot. A thread searches from a slot chosen by its id, so
   * it mostly gets the same buffer again with one uncontended compare-and-set.
   */
  private static final class Shelf {
    /** Keeps the flags a cache line apart. */
    private static final int STRIDE = 16;

    private static final int FREE = 0;
    private static final int TAKEN = 1;

    final int bufferBytes;
    private final AtomicIntegerArray flags;

    // An element is written once, by the thread that holds its flag, and reaches later holders
    // through the flag. putBack also reads other slots, but only to compare identity.
    private final @Nullable ByteBuffer[] buffers;

    Shelf(int bufferBytes, int slots) {
      this.bufferBytes = bufferBytes;
      this.flags = new AtomicIntegerArray(slots * STRIDE);
      this.buffers = new ByteBuffer[slots];
    }

    @Nullable ByteBuffer take() {
      for (int i = 0, slot = home(); i < buffers.length; i++, slot = next(slot)) {
        if (flags.get(slot * STRIDE) == FREE && flags.compareAndSet(slot * STRIDE, FREE, TAKEN)) {
          ByteBuffer buffer = buffers[slot];
          return buffer != null ? buffer : fill(slot);
        }
      }
      return null;
    }

    void putBack(ByteBuffer buffer) {
      for (int i = 0, slot = home(); i < buffers.length; i++, slot = next(slot)) {
        if (isIn(slot, buffer)) {
          flags.setRelease(slot * STRIDE, FREE);
          return;
        }
      }
    }

    @SuppressWarnings("ReferenceEquality") // ByteBuffer.equals compares contents
    private boolean isIn(int slot, ByteBuffer buffer) {
      return buffers[slot] == buffer;
    }

    private @Nullable ByteBuffer fill(int slot) {
      try {
        buffers[slot] = allocateAligned(bufferBytes);
      } catch (OutOfMemoryError directMemoryExhausted) {
        // The slot stays taken for good: each failed attempt costs a full collection.
        return null;
      }
      return buffers[slot];
    }

    private int home() {
      return ThreadStripe.of(buffers.length);
    }

    private int next(int slot) {
      return slot + 1 == buffers.length ? 0 : slot + 1;
    }
  }
}
