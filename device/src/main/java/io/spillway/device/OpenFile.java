package io.spillway.device;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.spillway.device.linux.Descriptor;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A file with positional reads and writes that ignore interrupts.
 *
 * <p>A {@code FileChannel} closes itself for everyone when one caller is interrupted, and a file
 * that has been unlinked cannot be opened again. An {@link AsynchronousFileChannel} never does
 * that, and with an executor that runs tasks in place it is a plain {@code pread} or {@code pwrite}
 * on the caller's thread. Each channel takes a lock of its own around every call, so the file is
 * opened several times and threads are spread over the channels.
 */
final class OpenFile implements Closeable {
  private static final int CHANNELS = Math.min(16, 4 * Runtime.getRuntime().availableProcessors());

  /** For asynchronous reads, if it was asked for. */
  final @Nullable Descriptor descriptor;

  private final AsynchronousFileChannel[] channels;
  private final int alignmentBytes;

  private OpenFile(
      List<AsynchronousFileChannel> channels, @Nullable Descriptor descriptor, boolean directIo) {
    this.descriptor = descriptor;
    this.channels = channels.toArray(AsynchronousFileChannel[]::new);
    this.alignmentBytes = DirectIo.alignmentBytes(directIo);
  }

  /** Opens a file, which is created for its owner alone if it is missing. */
  static OpenFile named(Path file, boolean directIo, boolean withDescriptor) throws IOException {
    var channels = new ArrayList<AsynchronousFileChannel>();
    try {
      while (channels.size() < CHANNELS) {
        channels.add(channel(file, directIo, CREATE));
      }
      return new OpenFile(
          channels, withDescriptor ? Descriptor.forReading(file, directIo) : null, directIo);
    } catch (IOException e) {
      throw abandon(channels, e);
    }
  }

  /**
   * Creates a file that the operating system removes however the process ends. On Unix, opening the
   * last channel unlinks it.
   */
  static OpenFile temporary(Path directory, boolean directIo, boolean withDescriptor)
      throws IOException {
    Descriptor descriptor = null;
    Path file = directory.resolve("spillway-" + UUID.randomUUID() + ".tmp");
    var channels = new ArrayList<AsynchronousFileChannel>();
    try {
      channels.add(channel(file, directIo, CREATE_NEW, SPARSE));
      while (channels.size() < CHANNELS - 1) {
        channels.add(channel(file, directIo, LinkOption.NOFOLLOW_LINKS));
      }
      descriptor = withDescriptor ? Descriptor.forReading(file, directIo) : null;
      channels.add(channel(file, directIo, DELETE_ON_CLOSE));
      return new OpenFile(channels, descriptor, directIo);
    } catch (IOException e) {
      // Even the first open may leave a file behind: Linux refuses direct I/O after creating it.
      var cleanup = new ArrayList<Closeable>(channels);
      if (descriptor != null) {
        cleanup.add(descriptor);
      }
      cleanup.add(() -> Files.deleteIfExists(file));
      throw abandon(cleanup, e);
    }
  }

  /** Fills the rest of {@code dst}, with zeros for whatever lies past the end of the file. */
  void read(long offset, ByteBuffer dst) throws IOException {
    AsynchronousFileChannel channel = channels[ThreadStripe.of(channels.length)];
    for (long at = offset; dst.hasRemaining(); ) {
      int count = await(channel.read(dst, at));
      // Direct I/O stops inside a block only at the end of the file, and cannot go on from there.
      if (count <= 0 || (count & (alignmentBytes - 1)) != 0) {
        Zeros.put(dst, dst.remaining());
      }
      at += count;
    }
  }

  void write(long offset, ByteBuffer src) throws IOException {
    AsynchronousFileChannel channel = channels[ThreadStripe.of(channels.length)];
    for (long at = offset; src.hasRemaining(); ) {
      int count = await(channel.write(src, at));
      if (count <= 0) {
        throw new IOException("The file took no bytes at offset " + at);
      }
      at += count;
    }
  }

  /** Syncs the file, whichever channels wrote to it. */
  void sync() throws IOException {
    channels[0].force(false);
  }

  @Override
  public void close() throws IOException {
    if (descriptor != null) {
      descriptor.close();
    }
    var failure = abandon(List.of(channels), new IOException("Cannot close the file"));
    if (failure.getSuppressed().length > 0) {
      throw failure;
    }
  }

  /** Closes all of the resources, and adds whatever goes wrong to {@code failure}. */
  private static IOException abandon(List<? extends Closeable> resources, IOException failure) {
    for (Closeable resource : resources) {
      try {
        resource.close();
      } catch (IOException e) {
        failure.addSuppressed(e);
      }
    }
    return failure;
  }

  private static AsynchronousFileChannel channel(Path file, boolean directIo, OpenOption... more)
      throws IOException {
    Set<OpenOption> options = new HashSet<>(List.of(more));
    options.add(READ);
    options.add(WRITE);
    if (directIo) {
      options.add(DirectIo.option());
    }
    try {
      return AsynchronousFileChannel.open(
          file, options, CallerRunsExecutor.INSTANCE, ownerOnly(file));
    } catch (UnsupportedOperationException e) {
      throw new IOException("The file system of " + file + " does not support " + options, e);
    }
  }

  private static FileAttribute<?>[] ownerOnly(Path file) {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return new FileAttribute<?>[0];
    }
    return new FileAttribute<?>[] {
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
    };
  }

  /** The transfer is already complete on Unix. On Windows the kernel completes it later. */
  private static int await(Future<Integer> transfer) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return transfer.get();
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException e) {
          throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
