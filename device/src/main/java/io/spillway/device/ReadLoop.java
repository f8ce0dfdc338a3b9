package io.spillway.device;

import static java.util.Objects.requireNonNull;

import io.spillway.device.linux.KernelQueue;
import io.spillway.device.linux.Linux;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that hands a file's asynchronous reads to the kernel and completes them. Whatever
 * arrives while it is busy goes out in one batch, and callers make no system call but to wake it.
 *
 * <pre>
 * Caller: C1 count the read unless closed, C2 queue it, C3 wake the loop if it is asleep.
 * Loop:   L1 say that it is asleep, L2 look at the queue and the count again, L3 sleep.
 * </pre>
 *
 * Either L2 sees C2 or C3 sees L1, and a wake-up that comes before L3 is kept by the kernel. The
 * loop ends only when it is closed and the count is zero, so every counted read is called back, and
 * the buffers outlive the kernel's use of them.
 */
final class ReadLoop implements AutoCloseable {
  static final int DEPTH = 128;
  static final int MAX_READS = 4096;
  static final int MAX_RETRIES = 10_000;

  private static final int SLOT_BYTES = 16 * 1024;
  private static final int CLOSE_SECONDS = 5;
  private static final int CLOSED = Integer.MIN_VALUE;
  private static final Logger log = LoggerFactory.getLogger(FileDevice.class);

  /** Loops whose queue broke. The kernel might yet write to their buffers, so those must stay. */
  private static final List<ReadLoop> BROKEN = new CopyOnWriteArrayList<>();

  private final KernelQueue kernel;
  private final int alignmentBytes;
  private final Queue<Read> waiting = new ConcurrentLinkedQueue<>(); // bounded by the count
  private final AtomicInteger countAndClosed = new AtomicInteger();
  private final AtomicBoolean asleep = new AtomicBoolean();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  // The loop's own. A read in flight has a slot, which is its tag and, if it is small, its buffer.
  private final ByteBuffer slots = BufferPool.allocateAligned(DEPTH * SLOT_BYTES);
  private final long slotsAddress = Linux.address(slots);
  private final @Nullable Read[] inFlight = new Read[DEPTH];
  private final int[] freeSlots = new int[DEPTH];
  private int free;

  private ReadLoop(KernelQueue kernel, int alignmentBytes) {
    this.kernel = kernel;
    this.alignmentBytes = alignmentBytes;
    for (; free < DEPTH; free++) {
      freeSlots[free] = free;
    }
  }

  /** Starts a loop that owns the queue, which has room for {@link #DEPTH} reads. */
  static ReadLoop start(KernelQueue kernel, int alignmentBytes) {
    var loop = new ReadLoop(kernel, alignmentBytes);
    var thread = new Thread(null, loop::run, "spillway-io", 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(ReadLoop.class.getClassLoader());
    thread.start();
    return loop;
  }

  boolean tryRead(int fd, long offset, int length, ReadCallback callback) {
    ByteBuffer large = length > SLOT_BYTES ? BufferPool.tryAcquire(length) : null;
    if (length > SLOT_BYTES && large == null) {
      return false;
    }
    var read = new Read(fd, offset, length, large, callback);
    if (!isOpenWithRoom(countAndClosed.getAndUpdate(n -> isOpenWithRoom(n) ? n + 1 : n))) {
      read.releaseBuffer();
      return false;
    }
    waiting.add(read);
    if (asleep.get() && asleep.compareAndSet(true, false)) {
      kernel.wake();
    }
    return true;
  }

  /** Fails the reads that the kernel has not been given, and waits for the others, for a time. */
  @Override
  public void close() {
    countAndClosed.updateAndGet(n -> n | CLOSED);
    kernel.wake();
    if (!ended.completeOnTimeout(false, CLOSE_SECONDS, TimeUnit.SECONDS).join()) {
      log.warn("A read was still in flight {} s after closing; leaving it", CLOSE_SECONDS);
    }
  }

  private static boolean isOpenWithRoom(int countAndClosed) {
    return countAndClosed >= 0 && countAndClosed < MAX_READS;
  }

  private void run() {
    KernelQueue.Completions completions = this::completed;
    try {
      while (countAndClosed.get() != CLOSED) {
        for (Read read; free > 0 && (read = waiting.poll()) != null; ) {
          int slot = freeSlots[--free];
          inFlight[slot] = read;
          prepare(slot, read);
        }
        if (!kernel.poll(completions)) {
          sleep();
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      abandon(new IOException("Asynchronous I/O has stopped: " + e.getMessage(), e));
    } finally {
      kernel.close();
      ended.complete(true);
    }
  }

  private void sleep() throws IOException {
    asleep.set(true);
    if ((free == 0 || waiting.isEmpty()) && countAndClosed.get() != CLOSED) {
      kernel.await();
    }
    asleep.set(false);
  }

  private void prepare(int slot, Read read) {
    if (countAndClosed.get() < 0) {
      finish(read, null, Device.closedException());
      vacate(slot, read);
      return;
    }
    long address =
        read.large != null ? Linux.address(read.large) : slotsAddress + (long) slot * SLOT_BYTES;
    int done = read.doneBytes;
    kernel.prepareRead(slot, read.fd, read.offset + done, address + done, read.length - done);
  }

  private void completed(int slot, int result) {
    Read read = requireNonNull(inFlight[slot]);
    boolean again;
    if (result < 0) {
      again = (result == -Linux.EAGAIN || result == -Linux.EINTR) && read.retries++ < MAX_RETRIES;
    } else {
      read.doneBytes += result;
      // Direct I/O stops inside a block only at the end of the file.
      again = read.doneBytes < read.length && result > 0 && (result & (alignmentBytes - 1)) == 0;
    }
    if (again) {
      prepare(slot, read);
      return;
    }
    if (result < 0) {
      finish(read, null, Linux.failure("A read at " + read.offset, -result));
    } else {
      ByteBuffer bytes =
          read.large != null ? read.large : slots.slice(slot * SLOT_BYTES, read.length);
      Zeros.put(bytes.position(read.doneBytes), read.length - read.doneBytes);
      finish(read, bytes.rewind().order(ByteOrder.LITTLE_ENDIAN), null);
    }
    vacate(slot, read);
  }

  private void vacate(int slot, Read read) {
    read.releaseBuffer();
    inFlight[slot] = null;
    freeSlots[free++] = slot;
  }

  private void finish(Read read, @Nullable ByteBuffer bytes, @Nullable IOException failure) {
    try {
      if (failure != null) {
        read.callback.failed(failure);
      } else {
        read.callback.completed(requireNonNull(bytes));
      }
    } catch (RuntimeException | Error e) {
      log.error("The callback of a read failed", e);
    }
    countAndClosed.decrementAndGet();
  }

  private void abandon(IOException cause) {
    log.warn("Reads are synchronous from now on", cause);
    BROKEN.add(this);
    countAndClosed.updateAndGet(n -> n | CLOSED);
    for (Read read : inFlight) {
      if (read != null) {
        finish(read, null, cause);
      }
    }
    while (countAndClosed.get() != CLOSED) {
      Read read = waiting.poll();
      if (read == null) {
        Thread.onSpinWait(); // a caller is between C1 and C2
      } else {
        finish(read, null, cause);
        read.releaseBuffer();
      }
    }
  }

  private static final class Read {
    final int fd;
    final long offset;
    final int length;
    final @Nullable ByteBuffer large;
    final ReadCallback callback;
    int doneBytes;
    int retries;

    Read(int fd, long offset, int length, @Nullable ByteBuffer large, ReadCallback callback) {
      this.fd = fd;
      this.offset = offset;
      this.length = length;
      this.large = large;
      this.callback = callback;
    }

    void releaseBuffer() {
      if (large != null) {
        BufferPool.release(large);
      }
    }
  }
}
