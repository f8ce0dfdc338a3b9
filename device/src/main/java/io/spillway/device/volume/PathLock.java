package io.spillway.device.volume;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps a file or a drive to one manager.
 *
 * <p>Closing any descriptor of a file drops the whole process's lock on it. So the descriptor of an
 * attempt that finds the lock held in this JVM is parked until the holder is done, and nothing else
 * may open the file before an attempt has succeeded.
 */
final class PathLock implements Closeable {
  /** Beyond the data, for systems whose locks are mandatory. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  /** By the identity of the file. Guarded by the class. */
  private static final Map<Object, RandomAccessFile> PARKED = new HashMap<>();

  /** Its reads and writes ignore interrupts. */
  final RandomAccessFile file;

  private final Object identity;

  private PathLock(RandomAccessFile file, Object identity) {
    this.file = file;
    this.identity = identity;
  }

  /** Locks a path that exists. */
  static synchronized PathLock acquire(Path path) throws IOException {
    Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    Object identity = key != null ? key : path.toRealPath();
    RandomAccessFile parked = PARKED.remove(identity);
    var file = parked != null ? parked : new RandomAccessFile(path.toFile(), "rw");
    try {
      if (file.getChannel().tryLock(LOCKED_BYTE, 1, /* shared= */ false) == null) {
        throw new IOException("it is in use by a manager in another process");
      }
      return new PathLock(file, identity);
    } catch (OverlappingFileLockException e) {
      PARKED.put(identity, file);
      throw new IOException("it is in use by a manager in this process, or is named twice", e);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    synchronized (PathLock.class) {
      // On a second call, whatever is parked belongs with a later holder.
      RandomAccessFile parked = file.getChannel().isOpen() ? PARKED.remove(identity) : null;
      try (parked) {
        file.close();
      }
    }
  }
}
