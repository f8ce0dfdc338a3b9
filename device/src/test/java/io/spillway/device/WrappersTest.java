package io.spillway.device;

import static io.spillway.device.DeviceContract.BLOCK;
import static io.spillway.device.DeviceContract.bytes;
import static io.spillway.device.DeviceContract.read;
import static io.spillway.device.testing.Stacks.STRIPE_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.spillway.device.testing.Fault;
import io.spillway.device.testing.FaultyDevice;
import io.spillway.device.testing.FutureRead;
import io.spillway.device.testing.Stacks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What each wrapper does to the devices below it. */
class WrappersTest {
  private static final int SIZE = 1 << 20;

  private final List<String> writes = new ArrayList<>();

  @Test
  void striped_dealsStripesOutInTurn() throws IOException {
    List<Device> members = new ArrayList<>();
    Device device =
        Stacks.striped(
            SIZE,
            share -> {
              members.add(new MemoryDevice(share));
              return members.get(members.size() - 1);
            });
    byte[] data = bytes(1, 7 * STRIPE_BYTES);

    device.write(0, ByteBuffer.wrap(data));

    for (int stripe = 0; stripe < 7; stripe++) {
      int from = stripe * STRIPE_BYTES;
      assertThat(read(members.get(stripe % 3), (long) (stripe / 3) * STRIPE_BYTES, STRIPE_BYTES))
          .isEqualTo(Arrays.copyOfRange(data, from, from + STRIPE_BYTES));
    }
  }

  @Test
  void striped_asyncReadAcrossMembers_endsOnceWithItsLastPiece_orIsRefusedWhole()
      throws IOException {
    List<FaultyDevice> members = new ArrayList<>();
    Device device =
        Stacks.striped(
            SIZE,
            share -> {
              members.add(FaultyDevice.seeded(1, share));
              return members.get(members.size() - 1);
            });
    var refused = new FutureRead();
    var failed = new FutureRead();

    members.get(0).asynchronous();
    assertThat(device.tryReadAsync(STRIPE_BYTES - 1, 2, refused)).isFalse();
    members.get(0).completeReads();
    members.get(1).asynchronous().failNext(Fault.READ_ERROR);
    assertThat(device.tryReadAsync(STRIPE_BYTES - 1, 2, failed)).isTrue();
    members.get(1).completeReads();
    assertThat(failed).isNotDone();
    members.get(0).completeReads();

    assertThat(failed).isCompletedExceptionally();
    assertThat(refused).isNotDone();
  }

  @Test
  void chunked_writesInOrder_andLeavesReadsWhole() throws IOException {
    var inner = new Recording(SIZE, 0);
    var device = new ChunkedDevice(inner, 2 * BLOCK);

    device.write(BLOCK, ByteBuffer.allocate(5 * BLOCK));
    read(device, 0, 10 * BLOCK);

    assertThat(writes)
        .containsExactly("8192 at 4096 by 0", "8192 at 12288 by 0", "4096 at 20480 by 0");
    assertThat(inner.stats().reads()).isOne();
  }

  @Test
  void placement_reachesEachMemberAsItsOwnHandle() throws IOException {
    int[] lastHandle = {0};
    Device striped = Stacks.striped(SIZE, share -> new Recording(share, lastHandle[0] += 10));
    Device device = Stacks.encrypted(new ChunkedDevice(striped, SIZE));
    Placement first = device.allocatePlacement();
    Placement second = device.allocatePlacement();

    device.write(STRIPE_BYTES - BLOCK, ByteBuffer.allocate(2 * BLOCK), second);
    device.write(0, ByteBuffer.allocate(BLOCK), first);
    device.write(0, ByteBuffer.allocate(BLOCK));

    assertThat(writes)
        .containsExactly(
            "4096 at 8192 by 12", "4096 at 0 by 22", "4096 at 0 by 11", "4096 at 0 by 0");
  }

  @Test
  void encrypted_storesEqualBlocksDifferently_andRewritesLeakNoDifference() throws IOException {
    var inner = new MemoryDevice(SIZE);
    Device device = Stacks.encrypted(inner);
    byte[] data = new byte[1024];

    device.write(0, ByteBuffer.wrap(data));
    byte[] before = read(inner, 0, 512);
    assertThat(before).isNotEqualTo(new byte[512]).isNotEqualTo(read(inner, 512, 512));

    data[0] = 1; // a stream cipher would change this one bit alone
    device.write(0, ByteBuffer.wrap(data));
    assertThat(read(inner, 1, 15)).isNotEqualTo(Arrays.copyOfRange(before, 1, 16));
  }

  @Test
  void encrypted_whenTheEncryptorThrows_failsAndWritesNothing() throws IOException {
    var inner = new MemoryDevice(SIZE);
    inner.write(BLOCK, ByteBuffer.wrap(bytes(1, BLOCK)));
    var device =
        new EncryptedDevice(
            inner,
            new Encryptor() {
              @Override
              public void encrypt(long offset, ByteBuffer blocks) {
                if (offset > 0) {
                  throw new NoClassDefFoundError("Vault");
                }
                throw new IllegalStateException("revoked");
              }

              @Override
              public void decrypt(long offset, ByteBuffer blocks) {
                throw new IllegalStateException("revoked");
              }
            });

    assertThatIOException().isThrownBy(() -> device.write(0, ByteBuffer.wrap(bytes(2, BLOCK))));
    assertThatIOException().isThrownBy(() -> device.write(BLOCK, ByteBuffer.allocate(BLOCK)));
    assertThatIOException()
        .isThrownBy(() -> read(device, BLOCK, 1))
        .withMessageContaining("revoked");
    assertThat(read(inner, 0, BLOCK)).containsOnly(0);
  }

  /** Notes its writes, and hands out the placements that follow a given handle. */
  private final class Recording extends Device {
    private int lastHandle;

    Recording(long sizeBytes, int lastHandle) {
      super(sizeBytes, 1);
      this.lastHandle = lastHandle;
    }

    @Override
    public Placement allocatePlacement() {
      return new Placement(++lastHandle);
    }

    @Override
    protected void readMedium(long offset, ByteBuffer dst) {
      Zeros.put(dst, dst.remaining());
    }

    @Override
    protected void writeMedium(long offset, ByteBuffer src, Placement placement) {
      writes.add(src.remaining() + " at " + offset + " by " + placement.handle());
      src.position(src.limit());
    }

    @Override
    protected void syncMedium() {}

    @Override
    protected void closeMedium() {}
  }
}
