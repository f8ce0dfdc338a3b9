package io.spillway.device;

import static io.spillway.device.DeviceContract.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.spillway.device.testing.Fault;
import io.spillway.device.testing.FaultyDevice;
import io.spillway.device.testing.FaultyDevice.Phase;
import io.spillway.device.testing.PausePoint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FaultyDeviceTest {
  private static final int LENGTH = 64;
  private static final int SIZE = 8 * LENGTH;
  private static final int BITS = LENGTH * Byte.SIZE;

  private final FaultyDevice device = FaultyDevice.seeded(1, SIZE);

  @Test
  void errors_strikeOnce_andAreCounted() throws IOException {
    device.failNext(Fault.NO_SPACE).failNext(Fault.READ_ERROR).failNext(Fault.WRITE_ERROR);
    assertThatIOException().isThrownBy(this::writeOnes).withMessageContaining("No space");
    assertThatIOException().isThrownBy(() -> bitsSet(LENGTH)).withMessageContaining("seed 1");
    assertThat(bitsSet(SIZE)).isZero();
    assertThatIOException().isThrownBy(this::writeOnes);
    assertThatIOException().isThrownBy(device.failNext(Fault.SYNC_ERROR)::sync);
    writeOnes();

    assertThat(device.reads()).isEqualTo(2);
    assertThat(device.writes()).isEqualTo(3);
    assertThat(device.stats().readErrors()).isEqualTo(1);
    assertThat(device.stats().writeErrors()).isEqualTo(3);
    assertThat(device.stats().bytesWritten()).isEqualTo(LENGTH);
  }

  @Test
  void flippedRead_passes_butDamageToTheMediumStays() throws IOException {
    device.failNext(Fault.FLIPPED_READ);
    assertThat(bitsSet(SIZE)).isEqualTo(1);
    assertThat(bitsSet(SIZE)).isZero();

    device.failNext(Fault.FLIPPED_WRITE);
    writeOnes();
    device.heal();
    assertThat(bitsSet(SIZE)).isEqualTo(BITS - 1);
    device.corrupt(SIZE - 1);
    assertThat(bitsSet(SIZE)).isEqualTo(BITS);
  }

  @Test
  void tornWrite_landsInPart() throws IOException {
    device.failNext(Fault.TORN_WRITE);
    writeOnes();
    assertThat(bitsSet(LENGTH)).isStrictlyBetween(0, BITS);
  }

  @Test
  void misdirectedWrite_landsElsewhere() throws IOException {
    device.failNext(Fault.MISDIRECTED_WRITE);
    writeOnes();
    assertThat(bitsSet(LENGTH)).isZero();
    assertThat(bitsSet(SIZE)).isEqualTo(BITS);
  }

  @Test
  void lostWrites_goOnUntilHealed() throws IOException {
    device.failing(Fault.LOST_WRITE, 1);
    writeOnes();
    writeOnes();
    assertThat(bitsSet(SIZE)).isZero();
    device.heal();
    writeOnes();
    assertThat(bitsSet(SIZE)).isEqualTo(BITS);
    assertThat(device.injected(Fault.LOST_WRITE)).isEqualTo(2);
  }

  @Test
  void seed_decidesTheDamage() throws IOException {
    assertThat(damage(1)).isEqualTo(damage(1)).isNotEqualTo(damage(2));
  }

  @ParameterizedTest
  @EnumSource
  void heldWrite_isVisibleOnlyAfterItsTransfer(Phase phase) throws Exception {
    PausePoint pause = device.holdNextWrite(phase);
    Future<Integer> write =
        inBackground(
            () -> {
              writeOnes();
              return bitsSet(SIZE);
            });
    pause.awaitArrival();
    assertThat(bitsSet(SIZE)).isEqualTo(phase == Phase.AFTER ? BITS : 0);
    assertThat(write).isNotDone();
    pause.release();
    assertThat(write.get()).isEqualTo(BITS);
  }

  @ParameterizedTest
  @EnumSource
  void heldRead_seesALaterWriteOnlyBeforeItsTransfer(Phase phase) throws Exception {
    PausePoint pause = device.holdNextRead(phase);
    Future<Integer> read = inBackground(() -> bitsSet(SIZE));
    pause.awaitArrival();
    writeOnes();
    pause.release();
    assertThat(read.get()).isEqualTo(phase == Phase.BEFORE ? BITS : 0);
  }

  private void writeOnes() throws IOException {
    byte[] ones = new byte[LENGTH];
    Arrays.fill(ones, (byte) -1);
    device.write(0, ByteBuffer.wrap(ones));
  }

  private int bitsSet(int firstBytes) throws IOException {
    return BitSet.valueOf(read(device, 0, firstBytes)).cardinality();
  }

  private static byte[] damage(long seed) throws IOException {
    var faulty = FaultyDevice.seeded(seed, SIZE).failing(Fault.FLIPPED_WRITE, 0.5);
    for (int offset = 0; offset < SIZE; offset += 8) {
      faulty.write(offset, ByteBuffer.allocate(8));
    }
    return read(faulty, 0, SIZE);
  }

  private static <T> Future<T> inBackground(Callable<T> work) {
    var task = new FutureTask<>(work);
    new Thread(task).start();
    return task;
  }
}
