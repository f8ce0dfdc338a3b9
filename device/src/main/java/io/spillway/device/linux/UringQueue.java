package io.spillway.device.linux;

import java.io.IOException;

/** Reads through io_uring: one system call for a batch, and none to learn what has ended. */
final class UringQueue implements KernelQueue {
  private final Ring ring;
  private final Doorbell doorbell;

  private UringQueue(Ring ring, Doorbell doorbell) {
    this.ring = ring;
    this.doorbell = doorbell;
  }

  static UringQueue open(int depth) throws IOException {
    var doorbell = new Doorbell();
    Ring ring = null;
    try {
      ring = Ring.open(depth, 0);
      ring.ringOnCompletion(doorbell);
      return new UringQueue(ring, doorbell);
    } catch (IOException e) {
      if (ring != null) {
        ring.close();
      }
      doorbell.close();
      throw e;
    }
  }

  @Override
  public void prepareRead(int tag, int fd, long offset, long address, int length) {
    ring.prepareRead(tag, fd, offset, address, length);
  }

  @Override
  public boolean poll(Completions completions) throws IOException {
    if (ring.hasUnsubmitted()) {
      ring.enter(0);
    }
    return ring.reap(completions) || ring.hasUnsubmitted();
  }

  @Override
  public void await() throws IOException {
    doorbell.await();
  }

  @Override
  public void wake() {
    doorbell.ring();
  }

  @Override
  public void close() {
    ring.close();
    doorbell.close();
  }
}
