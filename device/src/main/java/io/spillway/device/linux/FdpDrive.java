package io.spillway.device.linux;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Writes to a drive with Flexible Data Placement, as NVMe commands that name a placement. They go
 * round the page cache, so whoever reads the drive must use direct I/O.
 */
public final class FdpDrive implements Closeable {
  // The reclaim unit handle status: a header, then a descriptor that starts with each identifier.
  private static final int HEADER_BYTES = 16;
  private static final int COUNT_AT = 14;
  private static final int DESCRIPTOR_BYTES = 32;
  private static final int MAX_HANDLES = (4096 - HEADER_BYTES) / DESCRIPTOR_BYTES;

  private final NvmeNamespace namespace;
  private final NvmePort port;
  private final int[] placementIds;
  private final AtomicInteger lastHandle = new AtomicInteger();

  FdpDrive(NvmeNamespace namespace, NvmePort port) throws IOException {
    this.namespace = namespace;
    this.port = port;
    int count = Math.min(MAX_HANDLES, handleStatus(HEADER_BYTES).getChar(COUNT_AT));
    if (count == 0) {
      throw new IOException("the namespace has no placement handles");
    }
    ByteBuffer status = handleStatus(HEADER_BYTES + count * DESCRIPTOR_BYTES);
    placementIds = new int[count];
    for (int i = 0; i < count; i++) {
      placementIds[i] = status.getChar(HEADER_BYTES + i * DESCRIPTOR_BYTES);
    }
  }

  /** Asks the drive for its placement handles, and says why if there are none to be had. */
  public static FdpDrive open(Path blockDevice) throws IOException {
    var namespace = NvmeNamespace.of(blockDevice.toRealPath(), Path.of("/sys/block"));
    var port = new UringPort(namespace.characterDevice());
    try {
      return new FdpDrive(namespace, port);
    } catch (IOException e) {
      port.close();
      throw e;
    }
  }

  /** Returns 1, 2 and so on while the handles last, and then 0, which everyone may use. */
  public int allocateHandle() {
    int handle = lastHandle.incrementAndGet();
    return handle < placementIds.length ? handle : 0;
  }

  /** Drains an aligned direct buffer into whole blocks. */
  public void write(long offset, ByteBuffer src, int handle) throws IOException {
    // The kernel does not keep such commands inside a partition.
    if (offset < 0 || offset > namespace.sizeBytes() - src.remaining()) {
      throw new IOException("A write at " + offset + " would pass the end of the drive");
    }
    long address = Libc.address(src);
    for (long at = namespace.startBytes() + offset; src.hasRemaining(); ) {
      int bytes = Math.min(src.remaining(), namespace.maxTransferBytes());
      port.execute(
          NvmeCommand.write(
              namespace.id(),
              address + src.position(),
              bytes,
              at / namespace.blockBytes(),
              bytes / namespace.blockBytes(),
              placementIds[handle]));
      src.position(src.position() + bytes);
      at += bytes;
    }
  }

  @Override
  public void close() throws IOException {
    port.close();
  }

  private ByteBuffer handleStatus(int bytes) throws IOException {
    ByteBuffer status = Libc.struct(bytes);
    try {
      port.execute(NvmeCommand.handleStatus(namespace.id(), Libc.address(status), bytes));
    } catch (IOException e) {
      throw new IOException("the drive does not list placement handles. " + e.getMessage(), e);
    }
    return status;
  }
}
