package io.spillway.device.linux;

import static io.spillway.device.linux.UringAbi.IORING_SETUP_CQE32;
import static io.spillway.device.linux.UringAbi.IORING_SETUP_SQE128;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Sends commands to a namespace's character device through io_uring. A caller waits for its own
 * command on one of a few rings, so writes never pass through the thread that completes reads.
 */
final class UringPort implements NvmePort {
  private static final int LANES = 8;

  private final Descriptor device;
  private final List<Lane> lanes = new ArrayList<>();

  UringPort(Path characterDevice) throws IOException {
    device = Descriptor.open(characterDevice, Descriptor.O_RDWR);
    try {
      while (lanes.size() < LANES) {
        lanes.add(new Lane(Ring.open(1, IORING_SETUP_SQE128 | IORING_SETUP_CQE32)));
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  @Override
  public void execute(byte[] command) throws IOException {
    Lane lane = lanes.get((int) (Thread.currentThread().getId() % LANES));
    int status = lane.execute(device.number(), command);
    Libc.check("An NVMe command", status);
    if (status != 0) {
      throw new IOException("The drive answered with NVMe status 0x%x".formatted(status));
    }
  }

  @Override
  public void close() {
    lanes.forEach(Lane::close);
    device.close();
  }

  private static final class Lane {
    private final Ring ring;

    @GuardedBy("this")
    private boolean closed;

    Lane(Ring ring) {
      this.ring = ring;
    }

    synchronized int execute(int fd, byte[] command) throws IOException {
      if (closed) {
        throw new IOException("The way to the drive is closed");
      }
      int[] status = new int[1];
      ring.prepareCommand(0, fd, NvmeCommand.NVME_URING_CMD_IO, command);
      try {
        do {
          ring.enter(1);
        } while (!ring.reap((tag, result) -> status[0] = result));
      } catch (IOException e) {
        close(); // or the command might go out with the next one, from a buffer long since reused
        throw e;
      }
      return status[0];
    }

    synchronized void close() {
      if (!closed) {
        closed = true;
        ring.close();
      }
    }
  }
}
