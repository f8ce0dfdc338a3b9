package io.spillway.device;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.device.linux.FdpDrive;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A device in a sparse file, which takes disk space only as it is written. The {@link IoOptions}
 * are wishes. Whatever the engine, a caller who waits anyway makes its own system call, since a
 * hand-off to another thread would only add to the wait.
 */
public final class FileDevice extends Device {
  private final Path directory;
  private final boolean directIo;
  private final NativeIo nativeIo;

  // Null until a temporary device's first write, and set once, under the lock. Closing takes the
  // same lock, so it either finds the file or stops it from being made.
  private volatile @Nullable OpenFile file;

  private final Object lock = new Object();

  @GuardedBy("lock")
  private boolean closed;

  private FileDevice(
      Path directory,
      @Nullable OpenFile file,
      long sizeBytes,
      boolean directIo,
      NativeIo nativeIo) {
    super(sizeBytes, DirectIo.alignmentBytes(directIo));
    this.directory = directory;
    this.file = file;
    this.directIo = directIo;
    this.nativeIo = nativeIo;
  }

  /**
   * Returns a device in a private file that is made at the first write and is gone after any exit.
   * A missing directory is created.
   *
   * @throws IOException if no file can be made in the directory
   */
  public static FileDevice temporary(Path directory, long sizeBytes, IoOptions options)
      throws IOException {
    checkSize(sizeBytes);
    createTemporary(directory, false, false).close();
    boolean direct =
        options.directIo()
            && DirectIo.works(directory, () -> OpenFile.temporary(directory, true, false));
    return new FileDevice(
        directory, null, sizeBytes, direct, NativeIo.open(directory, options, direct));
  }

  public static FileDevice temporary(Path directory, long sizeBytes, boolean directIo)
      throws IOException {
    return temporary(directory, sizeBytes, IoOptions.sync(directIo));
  }

  /**
   * Returns a device in a file that outlives it. An existing file keeps its bytes; a missing one is
   * created with its directories. The caller sees to it that nobody else is using the file.
   */
  public static FileDevice open(Path file, long sizeBytes, IoOptions options) throws IOException {
    checkSize(sizeBytes);
    Path directory = file.toAbsolutePath().getParent();
    if (directory == null || Files.isDirectory(file)) {
      throw new IOException("Cannot use " + file + " as a flash file: it is a directory");
    }
    try {
      createIfMissing(directory);
      OpenFile.named(file, false, false).close();
      boolean direct =
          options.directIo() && DirectIo.works(file, () -> OpenFile.named(file, true, false));
      NativeIo nativeIo = NativeIo.open(file, options, direct);
      try {
        OpenFile open = OpenFile.named(file, direct, nativeIo.reads() != null);
        return new FileDevice(directory, open, sizeBytes, direct, nativeIo);
      } catch (IOException e) {
        nativeIo.close();
        throw e;
      }
    } catch (IOException e) {
      throw new IOException("Cannot use " + file + " as a flash file: " + reason(e), e);
    }
  }

  public static FileDevice open(Path file, long sizeBytes, boolean directIo) throws IOException {
    return open(file, sizeBytes, IoOptions.sync(directIo));
  }

  @Override
  public boolean readsAsynchronously() {
    return nativeIo.reads() != null;
  }

  @Override
  public Placement allocatePlacement() {
    FdpDrive fdp = nativeIo.fdp();
    return fdp == null ? Placement.DEFAULT : new Placement(fdp.allocateHandle());
  }

  @Override
  protected boolean startRead(long offset, int length, ReadCallback callback) {
    ReadLoop reads = nativeIo.reads();
    OpenFile open = file;
    return reads != null
        && open != null
        && open.descriptor != null
        && reads.tryRead(open.descriptor.number(), offset, length, callback);
  }

  @Override
  protected boolean canTransfer(ByteBuffer buffer) {
    // The JDK would copy a heap buffer through direct memory of its full size, and keep that memory
    // for the life of the thread.
    return buffer.isDirect()
        && (!directIo || buffer.alignmentOffset(buffer.position(), alignmentBytes()) == 0);
  }

  @Override
  protected void readMedium(long offset, ByteBuffer dst) throws IOException {
    OpenFile open = file;
    if (open == null) {
      Zeros.put(dst, dst.remaining());
    } else {
      open.read(offset, dst);
    }
  }

  @Override
  protected void writeMedium(long offset, ByteBuffer src, Placement placement) throws IOException {
    FdpDrive fdp = nativeIo.fdp();
    OpenFile open = file;
    if (fdp != null) {
      fdp.write(offset, src, placement.handle());
    } else {
      (open != null ? open : createFile()).write(offset, src);
    }
  }

  @Override
  protected void syncMedium() throws IOException {
    OpenFile open = file;
    if (open != null) {
      open.sync();
    }
  }

  @Override
  protected void closeMedium() throws IOException {
    nativeIo.close(); // first, so that no read outlives the descriptor
    synchronized (lock) {
      closed = true;
      if (file != null) {
        file.close();
      }
    }
  }

  private OpenFile createFile() throws IOException {
    synchronized (lock) {
      if (closed) {
        throw closedException();
      }
      if (file == null) {
        file = createTemporary(directory, directIo, readsAsynchronously());
      }
      return file;
    }
  }

  private static OpenFile createTemporary(Path directory, boolean directIo, boolean withDescriptor)
      throws IOException {
    try {
      createIfMissing(directory);
      return OpenFile.temporary(directory, directIo, withDescriptor);
    } catch (IOException e) {
      throw new IOException("Cannot make a flash file in " + directory + ": " + reason(e), e);
    }
  }

  private static void createIfMissing(Path directory) throws IOException {
    // Early releases of JDK 17 refuse a symbolic link to a directory in createDirectories.
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
  }

  /** The message of these exceptions is a bare path. */
  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      return e.getMessage() + " is not a directory";
    } else if (e instanceof NoSuchFileException) {
      return e.getMessage() + " cannot be created";
    }
    return String.valueOf(e.getMessage());
  }
}
