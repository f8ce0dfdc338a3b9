package io.spillway.device;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A device in a sparse file, which takes disk space only as it is written. Direct I/O is a wish:
 * where the system refuses it, the device logs one warning and uses the page cache.
 */
public final class FileDevice extends Device {
  private final Path directory;
  private final boolean directIo;

  // Null until a temporary device's first write, and set once, under the lock. Closing takes the
  // same lock, so it either finds the file or stops it from being made.
  private volatile @Nullable OpenFile file;

  private final Object lock = new Object();

  @GuardedBy("lock")
  private boolean closed;

  private FileDevice(Path directory, @Nullable OpenFile file, long sizeBytes, boolean directIo) {
    super(sizeBytes, DirectIo.alignmentBytes(directIo));
    this.directory = directory;
    this.file = file;
    this.directIo = directIo;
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
    createTemporary(directory, false).close();
    boolean direct =
        options.directIo() && DirectIo.works(directory, () -> OpenFile.temporary(directory, true));
    return new FileDevice(directory, null, sizeBytes, direct);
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
      OpenFile.named(file, false).close();
      boolean direct = options.directIo() && DirectIo.works(file, () -> OpenFile.named(file, true));
      return new FileDevice(directory, OpenFile.named(file, direct), sizeBytes, direct);
    } catch (IOException e) {
      throw new IOException("Cannot use " + file + " as a flash file: " + reason(e), e);
    }
  }

  public static FileDevice open(Path file, long sizeBytes, boolean directIo) throws IOException {
    return open(file, sizeBytes, IoOptions.sync(directIo));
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
    OpenFile open = file;
    (open != null ? open : createFile()).write(offset, src);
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
        file = createTemporary(directory, directIo);
      }
      return file;
    }
  }

  private static OpenFile createTemporary(Path directory, boolean directIo) throws IOException {
    try {
      createIfMissing(directory);
      return OpenFile.temporary(directory, directIo);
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
