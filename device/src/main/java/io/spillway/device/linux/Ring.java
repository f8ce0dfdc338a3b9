package io.spillway.device.linux;

import static io.spillway.device.linux.UringAbi.ADDR_AT;
import static io.spillway.device.linux.UringAbi.CMD_AT;
import static io.spillway.device.linux.UringAbi.CMD_OP_AT;
import static io.spillway.device.linux.UringAbi.CQE_BYTES;
import static io.spillway.device.linux.UringAbi.CQE_RES_AT;
import static io.spillway.device.linux.UringAbi.CQE_USER_DATA_AT;
import static io.spillway.device.linux.UringAbi.CQ_CQES_AT;
import static io.spillway.device.linux.UringAbi.CQ_ENTRIES_AT;
import static io.spillway.device.linux.UringAbi.CQ_HEAD_AT;
import static io.spillway.device.linux.UringAbi.CQ_TAIL_AT;
import static io.spillway.device.linux.UringAbi.FD_AT;
import static io.spillway.device.linux.UringAbi.FEATURES_AT;
import static io.spillway.device.linux.UringAbi.IORING_ENTER_GETEVENTS;
import static io.spillway.device.linux.UringAbi.IORING_FEAT_RW_CUR_POS;
import static io.spillway.device.linux.UringAbi.IORING_OFF_SQES;
import static io.spillway.device.linux.UringAbi.IORING_OFF_SQ_RING;
import static io.spillway.device.linux.UringAbi.IORING_OP_READ;
import static io.spillway.device.linux.UringAbi.IORING_OP_URING_CMD;
import static io.spillway.device.linux.UringAbi.IORING_REGISTER_EVENTFD;
import static io.spillway.device.linux.UringAbi.IORING_SETUP_COOP_TASKRUN;
import static io.spillway.device.linux.UringAbi.IORING_SETUP_CQE32;
import static io.spillway.device.linux.UringAbi.IORING_SETUP_SQE128;
import static io.spillway.device.linux.UringAbi.LEN_AT;
import static io.spillway.device.linux.UringAbi.MAP_SHARED;
import static io.spillway.device.linux.UringAbi.OFF_AT;
import static io.spillway.device.linux.UringAbi.OPCODE_AT;
import static io.spillway.device.linux.UringAbi.PARAMS_BYTES;
import static io.spillway.device.linux.UringAbi.PROT_READ;
import static io.spillway.device.linux.UringAbi.PROT_WRITE;
import static io.spillway.device.linux.UringAbi.SETUP_FLAGS_AT;
import static io.spillway.device.linux.UringAbi.SQE_BYTES;
import static io.spillway.device.linux.UringAbi.SQ_ARRAY_AT;
import static io.spillway.device.linux.UringAbi.SQ_ENTRIES_AT;
import static io.spillway.device.linux.UringAbi.SQ_TAIL_AT;
import static io.spillway.device.linux.UringAbi.USER_DATA_AT;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * An io_uring instance, for one thread at a time, with never more requests in flight than its
 * depth, so that neither ring can overflow.
 *
 * <p>Each ring has one writer. We publish the submission tail and the completion head with release
 * stores, and read the kernel's completion tail with an acquire load.
 */
final class Ring implements AutoCloseable {
  private static final VarHandle SHARED =
      MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private final int fd;
  private final int sqeBytes;
  private final int cqeBytes;
  private final int sqMask;
  private final int cqMask;
  private final int sqTailAt;
  private final int cqHeadAt;
  private final int cqTailAt;
  private final int cqesAt;
  private final ByteBuffer rings;
  private final ByteBuffer sqes;

  private int sqTail;
  private int cqHead;
  private int unsubmitted;

  private Ring(int fd, ByteBuffer params) throws IOException {
    // The feature came with IORING_OP_READ, and after the single mapping for both rings.
    if ((params.getInt(FEATURES_AT) & IORING_FEAT_RW_CUR_POS) == 0) {
      throw new IOException("it needs Linux 5.6 or later");
    }
    int flags = params.getInt(SETUP_FLAGS_AT);
    int sqEntries = params.getInt(SQ_ENTRIES_AT);
    int cqEntries = params.getInt(CQ_ENTRIES_AT);
    int arrayAt = params.getInt(SQ_ARRAY_AT);
    this.fd = fd;
    sqeBytes = (flags & IORING_SETUP_SQE128) == 0 ? SQE_BYTES : 2 * SQE_BYTES;
    cqeBytes = (flags & IORING_SETUP_CQE32) == 0 ? CQE_BYTES : 2 * CQE_BYTES;
    sqMask = sqEntries - 1;
    cqMask = cqEntries - 1;
    sqTailAt = params.getInt(SQ_TAIL_AT);
    cqHeadAt = params.getInt(CQ_HEAD_AT);
    cqTailAt = params.getInt(CQ_TAIL_AT);
    cqesAt = params.getInt(CQ_CQES_AT);
    int ringsBytes = Math.max(arrayAt + sqEntries * Integer.BYTES, cqesAt + cqEntries * cqeBytes);
    rings = map(fd, IORING_OFF_SQ_RING, ringsBytes);
    try {
      sqes = map(fd, IORING_OFF_SQES, sqEntries * sqeBytes);
    } catch (IOException e) {
      unmap(rings);
      throw e;
    }
    for (int i = 0; i < sqEntries; i++) {
      rings.putInt(arrayAt + i * Integer.BYTES, i);
    }
  }

  static Ring open(int depth, int flags) throws IOException {
    ByteBuffer params = Libc.struct(PARAMS_BYTES);
    // Spares a running thread an interrupt for each completion. Linux knows it from 5.19.
    long result = setUp(depth, flags | IORING_SETUP_COOP_TASKRUN, params);
    if (result == -Linux.EINVAL) {
      result = setUp(depth, flags, params);
    }
    int fd = (int) Libc.check("io_uring_setup", result);
    try {
      return new Ring(fd, params);
    } catch (IOException e) {
      Libc.close(fd);
      throw e;
    }
  }

  /** Has the kernel ring the doorbell whenever a request ends. */
  void ringOnCompletion(Doorbell doorbell) throws IOException {
    ByteBuffer argument = Libc.struct(Integer.BYTES).putInt(0, doorbell.fd);
    long address = Libc.address(argument);
    try {
      long result =
          Libc.call(Syscall.IO_URING_REGISTER, fd, IORING_REGISTER_EVENTFD, address, 1, 0, 0);
      Libc.check("io_uring_register", result);
    } finally {
      Reference.reachabilityFence(argument);
    }
  }

  void prepareRead(int tag, int file, long offset, long address, int length) {
    int at = prepare(IORING_OP_READ, tag, file);
    sqes.putLong(at + OFF_AT, offset).putLong(at + ADDR_AT, address).putInt(at + LEN_AT, length);
  }

  /** Adds a command for a device's driver. It needs a ring with wide entries. */
  void prepareCommand(int tag, int device, int operation, byte[] command) {
    int at = prepare(IORING_OP_URING_CMD, tag, device);
    sqes.putInt(at + CMD_OP_AT, operation).put(at + CMD_AT, command);
  }

  boolean hasUnsubmitted() {
    return unsubmitted > 0;
  }

  /**
   * Submits what is prepared and waits for so many completions. A signal, or a kernel that is short
   * of memory, may cut either short; the caller looks at what has happened and calls again.
   */
  void enter(int completions) throws IOException {
    SHARED.setRelease(rings, sqTailAt, sqTail);
    long result =
        Libc.call(
            Syscall.IO_URING_ENTER, fd, unsubmitted, completions, IORING_ENTER_GETEVENTS, 0, 0);
    if (result != -Linux.EINTR && result != -Linux.EAGAIN && result != -Linux.EBUSY) {
      unsubmitted -= (int) Libc.check("io_uring_enter", result);
    }
  }

  /** Reports the requests that have ended, and returns whether there were any. */
  boolean reap(KernelQueue.Completions completions) {
    int tail = (int) SHARED.getAcquire(rings, cqTailAt);
    boolean any = cqHead != tail;
    while (cqHead != tail) {
      int at = cqesAt + (cqHead & cqMask) * cqeBytes;
      int tag = (int) rings.getLong(at + CQE_USER_DATA_AT);
      int result = rings.getInt(at + CQE_RES_AT);
      SHARED.setRelease(rings, cqHeadAt, ++cqHead);
      completions.completed(tag, result);
    }
    return any;
  }

  /** Called once. Any use afterwards would touch unmapped memory. */
  @Override
  public void close() {
    unmap(sqes);
    unmap(rings);
    Libc.close(fd);
  }

  private int prepare(int opcode, int tag, int file) {
    int at = (sqTail++ & sqMask) * sqeBytes;
    unsubmitted++;
    for (int i = 0; i < sqeBytes; i += Long.BYTES) {
      sqes.putLong(at + i, 0);
    }
    sqes.put(at + OPCODE_AT, (byte) opcode)
        .putInt(at + FD_AT, file)
        .putLong(at + USER_DATA_AT, tag);
    return at;
  }

  private static long setUp(int depth, int flags, ByteBuffer params) {
    params.putInt(SETUP_FLAGS_AT, flags);
    return Libc.call(Syscall.IO_URING_SETUP, depth, Libc.address(params), 0);
  }

  private static ByteBuffer map(int fd, long offset, int bytes) throws IOException {
    long address =
        Libc.call(Syscall.MMAP, 0, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
    return Libc.view(Libc.check("Mapping an io_uring", address), bytes);
  }

  private static void unmap(ByteBuffer mapping) {
    Libc.call(Syscall.MUNMAP, Libc.address(mapping), mapping.capacity(), 0);
  }
}
