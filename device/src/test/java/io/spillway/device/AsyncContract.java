package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.spillway.device.testing.FutureRead;
import io.spillway.device.testing.Kernel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a device that reads asynchronously promises besides. */
abstract class AsyncContract extends DeviceContract {
  final IoEngine engine;
  private final byte[] model = new byte[SIZE];

  AsyncContract(IoEngine engine) {
    this.engine = engine;
  }

  @BeforeEach
  void hasTheEngine() {
    Kernel.assumeHas(engine);
    assumeTrue(engine != IoEngine.LIBAIO || device.alignmentBytes() > 1, "No direct I/O here");
    assertThat(device.readsAsynchronously()).isTrue();
  }

  @Test
  void tryReadAsync_moreThanTheDepthAtOnce_givesEachItsBytes() throws IOException {
    writeFirstHalf();
    var random = new Random(2);
    var checks = new ArrayList<CompletableFuture<Boolean>>();
    for (int i = 0; i < 1000; i++) {
      int length = 1 + random.nextInt(i % 100 == 0 ? 100_000 : 8000);
      int offset = random.nextInt(SIZE - length);
      checks.add(
          start(offset, length)
              .thenApply(got -> Arrays.equals(got, 0, got.length, model, offset, offset + length)));
    }
    assertThat(checks).allMatch(CompletableFuture::join);
    assertThat(device.stats().reads()).isEqualTo(1000);
  }

  @Test
  void tryReadAsync_acrossTheEndOfTheFile_givesZeros() throws IOException {
    writeFirstHalf();
    start(0, 3 * BLOCK).join(); // leaves other bytes in the buffer
    assertThat(start(SIZE / 2 - 10, BLOCK).join())
        .isEqualTo(Arrays.copyOfRange(model, SIZE / 2 - 10, SIZE / 2 - 10 + BLOCK));
  }

  @Test
  void tryReadAsync_eachAfterTheLast_isNeverLeftAsleep() throws IOException {
    writeFirstHalf();
    for (int i = 0; i < 200; i++) {
      assertThat(start(i, 1).join()).containsExactly(model[i]);
    }
  }

  @Test
  void tryReadAsync_outsideTheDevice_isRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> start(SIZE, 1).join());
  }

  @Test
  void close_withReadsInFlight_callsEachBackAndTakesNoMore() throws IOException {
    writeFirstHalf();
    List<FutureRead> reads = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      reads.add(start(0, BLOCK));
    }
    device.close();
    assertThat(reads)
        .allMatch(FutureRead::isDone)
        .filteredOn(read -> !read.isCompletedExceptionally())
        .allMatch(read -> Arrays.equals(read.join(), 0, BLOCK, model, 0, BLOCK));
    assertThat(device.tryReadAsync(0, BLOCK, new FutureRead())).isFalse();
  }

  private void writeFirstHalf() throws IOException {
    new Random(1).nextBytes(model);
    Arrays.fill(model, SIZE / 2, SIZE, (byte) 0);
    device.write(0, ByteBuffer.wrap(model, 0, SIZE / 2));
  }

  private FutureRead start(long offset, int length) {
    var read = new FutureRead();
    assertThat(device.tryReadAsync(offset, length, read)).isTrue();
    return read;
  }
}
