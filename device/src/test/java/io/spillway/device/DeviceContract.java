package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every device promises. */
abstract class DeviceContract {
  static final int BLOCK = 4096;
  static final int SIZE = 4 << 20;
  private static final int THREADS = 8;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  Device device;

  abstract Device create(long sizeBytes) throws IOException;

  @BeforeEach
  void open() throws IOException {
    device = create(SIZE);
  }

  @AfterEach
  void close() throws IOException {
    device.close();
    threads.shutdownNow();
  }

  @Test
  void read_neverWritten_givesZeros() throws IOException {
    assertThat(read(device, 5, 3 * BLOCK)).containsOnly(0);
    device.write(2 * BLOCK, ByteBuffer.wrap(bytes(1, BLOCK)));
    assertThat(read(device, 0, 2 * BLOCK)).containsOnly(0);
    assertThat(read(device, 3 * BLOCK, SIZE - 3 * BLOCK)).containsOnly(0);
  }

  @Test
  void randomTransfers_withEveryKindOfBuffer_matchAnArray() throws IOException {
    var random = new Random(1);
    byte[] model = new byte[SIZE];
    for (int step = 0; step < 400; step++) {
      boolean write = random.nextBoolean();
      int unit = write || random.nextBoolean() ? device.alignmentBytes() : 1;
      int length = random.nextInt(1 << random.nextInt(8, 22)) / unit * unit;
      int offset = random.nextInt(SIZE - length + 1) / unit * unit;
      ByteBuffer buffer = anyBuffer(random, length);
      int start = buffer.position();
      if (write) {
        System.arraycopy(bytes(step, length), 0, model, offset, length);
        device.write(offset, buffer.put(start, model, offset, length));
      } else {
        device.read(offset, buffer);
      }
      assertThat(buffer.position()).isEqualTo(start + length).isEqualTo(buffer.limit());
      assertThat(buffer.position(start).mismatch(ByteBuffer.wrap(model, offset, length)))
          .as("first wrong byte in step %d", step)
          .isEqualTo(-1);
    }
  }

  @Test
  void write_beyondFourGigabytes_doesNotWrapAround() throws IOException {
    try (Device large = create(5L << 30)) {
      byte[] data = bytes(2, 2 * BLOCK);
      large.write((4L << 30) - BLOCK, ByteBuffer.wrap(data).asReadOnlyBuffer());
      assertThat(read(large, (4L << 30) - BLOCK, data.length)).isEqualTo(data);
      assertThat(read(large, 0, BLOCK)).containsOnly(0);
    }
  }

  @Test
  void read_lastBytesOfAnOddSize_works() throws IOException {
    try (Device odd = create(BLOCK + 7)) {
      byte[] data = bytes(3, BLOCK);
      odd.write(0, ByteBuffer.wrap(data));
      assertThat(read(odd, 0, BLOCK + 7)).isEqualTo(Arrays.copyOf(data, BLOCK + 7));
    }
  }

  @Test
  void transfer_outsideTheDevice_isRefused() {
    for (long offset : new long[] {-BLOCK, SIZE, Long.MAX_VALUE - BLOCK + 1}) {
      assertThatIllegalArgumentException().isThrownBy(() -> read(device, offset, BLOCK));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> device.write(offset, ByteBuffer.allocate(BLOCK)));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> create(0));
  }

  @Test
  void interruptedCaller_succeedsAndKeepsItsFlag() throws IOException {
    byte[] data = bytes(4, BLOCK);
    Thread.currentThread().interrupt();
    try {
      device.write(0, ByteBuffer.wrap(data));
      device.sync();
      assertThat(read(device, 0, BLOCK)).isEqualTo(data);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(read(device, 0, BLOCK)).isEqualTo(data);
  }

  @Test
  void threads_onTheirOwnBlocks_doNotDisturbEachOther() throws Exception {
    var tasks = new ArrayList<Callable<Void>>();
    for (int t = 0; t < THREADS; t++) {
      long offset = (long) t * BLOCK;
      tasks.add(
          () -> {
            for (int round = 0; round < 50; round++) {
              byte[] data = bytes(offset + round, BLOCK);
              device.write(offset, ByteBuffer.wrap(data));
              assertThat(read(device, offset, BLOCK)).isEqualTo(data);
            }
            return null;
          });
    }
    for (Future<Void> task : threads.invokeAll(tasks)) {
      task.get();
    }
  }

  @Test
  void transfer_withThePoolExhausted_works() throws IOException {
    List<ByteBuffer> hoard = BufferPoolTest.drainPool();
    try {
      byte[] data = bytes(5, 100 * BLOCK);
      device.write(0, ByteBuffer.wrap(data));
      assertThat(read(device, 1, data.length - 1))
          .isEqualTo(Arrays.copyOfRange(data, 1, data.length));
    } finally {
      hoard.forEach(BufferPool::release);
    }
  }

  @Test
  void stats_countTransfersAndSampleLatency() throws IOException {
    device.write(0, ByteBuffer.allocate(2 * BLOCK));
    for (int i = 0; i < 1000; i++) {
      read(device, 0, BLOCK);
    }
    DeviceStats stats = device.stats();
    assertThat(stats.writes()).isEqualTo(1);
    assertThat(stats.bytesWritten()).isEqualTo(2 * BLOCK);
    assertThat(stats.writeLatency().samples()).isEqualTo(1);
    assertThat(stats.reads()).isEqualTo(1000);
    assertThat(stats.bytesRead()).isEqualTo(1000 * BLOCK);
    assertThat(stats.readLatency().samples()).isBetween(1L, 200L);
    assertThat(stats.readErrors() + stats.writeErrors()).isZero();
  }

  @Test
  void closed_refusesEverythingButClose() throws IOException {
    device.close();
    device.close();
    assertThatIOException().isThrownBy(() -> read(device, 0, BLOCK));
    assertThatIOException().isThrownBy(() -> device.write(0, ByteBuffer.allocate(BLOCK)));
    assertThatIOException().isThrownBy(device::sync);
  }

  @Test
  void close_withTransfersInFlight_givesRightBytesOrIoException() throws Exception {
    byte[] data = bytes(6, BLOCK);
    device.write(0, ByteBuffer.wrap(data));
    var busy = new CountDownLatch(THREADS);
    Callable<Void> worker =
        () -> {
          for (boolean first = true; ; first = false) {
            assertThat(read(device, 0, BLOCK)).isEqualTo(data);
            device.write(BLOCK, ByteBuffer.wrap(data));
            if (first) {
              busy.countDown();
            }
          }
        };
    var workers = new ArrayList<Future<Void>>();
    for (int t = 0; t < THREADS; t++) {
      workers.add(threads.submit(worker));
    }
    assertThat(busy.await(30, TimeUnit.SECONDS)).isTrue();
    device.close();
    for (Future<Void> result : workers) {
      assertThat(result)
          .failsWithin(Duration.ofSeconds(30))
          .withThrowableThat()
          .withCauseInstanceOf(IOException.class);
    }
  }

  /** Reads into a buffer that is not zeroed, so that bytes left untouched show. */
  static byte[] read(Device device, long offset, int length) throws IOException {
    byte[] result = new byte[length];
    Arrays.fill(result, (byte) 0x55);
    device.read(offset, ByteBuffer.wrap(result));
    return result;
  }

  static byte[] bytes(long seed, int length) {
    byte[] result = new byte[length];
    new Random(seed).nextBytes(result);
    return result;
  }

  private static ByteBuffer anyBuffer(Random random, int length) {
    int start = random.nextBoolean() ? 0 : 3;
    int capacity = start + length + 5;
    ByteBuffer buffer =
        random.nextBoolean() ? ByteBuffer.allocate(capacity) : BufferPool.allocateAligned(capacity);
    return buffer.position(start).limit(start + length);
  }
}
