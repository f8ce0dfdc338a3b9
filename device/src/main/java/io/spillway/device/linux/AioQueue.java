package io.spillway.device.linux;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Reads through Linux AIO, the interface under libaio. The file must be open for direct I/O, or
 * submitting waits for the drive. A test holds the constants to {@code linux/aio_abi.h}.
 */
final class AioQueue implements KernelQueue {
  // struct iocb
  static final int IOCB_BYTES = 64;
  static final int DATA_AT = 0;
  static final int OPCODE_AT = 16;
  static final int FILDES_AT = 20;
  static final int BUF_AT = 24;
  static final int NBYTES_AT = 32;
  static final int OFFSET_AT = 40;
  static final int FLAGS_AT = 56;
  static final int RESFD_AT = 60;

  // struct io_event
  static final int EVENT_BYTES = 32;
  static final int EVENT_DATA_AT = 0;
  static final int EVENT_RES_AT = 16;

  static final int IOCB_CMD_PREAD = 0;
  static final int IOCB_FLAG_RESFD = 1;

  private final long context;
  private final int depth;
  private final Doorbell doorbell;

  /** One control block for each tag. */
  private final ByteBuffer blocks;

  /** The addresses of the blocks that are prepared, from 0 to the position. */
  private final ByteBuffer batch;

  private final ByteBuffer events;
  private final long blocksAddress;
  private final long batchAddress;
  private final long eventsAddress;

  private AioQueue(long context, int depth, Doorbell doorbell) {
    this.context = context;
    this.depth = depth;
    this.doorbell = doorbell;
    blocks = Libc.struct(depth * IOCB_BYTES);
    batch = Libc.struct(depth * Long.BYTES);
    events = Libc.struct(depth * EVENT_BYTES);
    blocksAddress = Libc.address(blocks);
    batchAddress = Libc.address(batch);
    eventsAddress = Libc.address(events);
  }

  static AioQueue open(int depth) throws IOException {
    ByteBuffer context = Libc.struct(Long.BYTES);
    var doorbell = new Doorbell();
    try {
      Libc.check("io_setup", Libc.call(Syscall.IO_SETUP, depth, Libc.address(context), 0));
    } catch (IOException e) {
      doorbell.close();
      throw e;
    }
    return new AioQueue(context.getLong(0), depth, doorbell);
  }

  @Override
  public void prepareRead(int tag, int fd, long offset, long address, int length) {
    int at = tag * IOCB_BYTES;
    blocks
        .putLong(at + DATA_AT, tag)
        .putShort(at + OPCODE_AT, (short) IOCB_CMD_PREAD)
        .putInt(at + FILDES_AT, fd)
        .putLong(at + BUF_AT, address)
        .putLong(at + NBYTES_AT, length)
        .putLong(at + OFFSET_AT, offset)
        .putInt(at + FLAGS_AT, IOCB_FLAG_RESFD)
        .putInt(at + RESFD_AT, doorbell.fd);
    batch.putLong(blocksAddress + at);
  }

  @Override
  public boolean poll(Completions completions) throws IOException {
    boolean refused = batch.position() > 0 && !submit(completions);
    long count = Libc.call(Syscall.IO_GETEVENTS, context, 0, depth, eventsAddress, 0, 0);
    if (count != -Linux.EINTR) {
      Libc.check("io_getevents", count);
    }
    for (int i = 0; i < count; i++) {
      int at = i * EVENT_BYTES;
      completions.completed(
          (int) events.getLong(at + EVENT_DATA_AT), (int) events.getLong(at + EVENT_RES_AT));
    }
    return refused || count != 0 || batch.position() > 0;
  }

  /** The kernel takes a part of the batch, or refuses its first read, which thereby ends. */
  private boolean submit(Completions completions) {
    int prepared = batch.position() / Long.BYTES;
    int taken = (int) Libc.call(Syscall.IO_SUBMIT, context, prepared, batchAddress);
    int firstTag = (int) ((batch.getLong(0) - blocksAddress) / IOCB_BYTES);
    batch.flip().position((taken < 0 ? 1 : taken) * Long.BYTES).compact();
    if (taken < 0) {
      completions.completed(firstTag, taken);
    }
    return taken >= 0;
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
    Libc.call(Syscall.IO_DESTROY, context, 0, 0);
    doorbell.close();
  }
}
