package io.spillway.navy.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Keeps a directory to one manager. The lock file says who that is.
 *
 * <p>Closing any descriptor of a file drops the whole process's lock on it. So a second manager in
 * this JVM is turned away before it opens the file; and if it comes from another copy of this
 * class, its descriptor is kept open, for its next attempt.
 */
final class DirectoryLock implements Closeable {
  private static final String PREFIX = "Spillway, ";
  private static final int MAX_TEXT_BYTES = 1024;

  private static final Map<Path, String> HOLDERS = new ConcurrentHashMap<>();
  private static final Map<Path, RandomAccessFile> KEPT_OPEN = new ConcurrentHashMap<>();

  private final Path path;
  private final RandomAccessFile file;
  private final AtomicBoolean closed = new AtomicBoolean();

  private DirectoryLock(Path path, RandomAccessFile file) {
    this.path = path;
    this.file = file;
  }

  /** Locks the file, which must be given by its real path, or throws naming the holder. */
  static DirectoryLock acquire(Path path, String manager) throws IOException {
    String self = "manager " + manager + " in process " + ProcessHandle.current().pid();
    String other = HOLDERS.putIfAbsent(path, self);
    if (other != null) {
      throw inUse(other + " (this one)");
    }
    try {
      PrivateFiles.createIfMissing(path);
      RandomAccessFile kept = KEPT_OPEN.remove(path);
      return lock(path, kept == null ? new RandomAccessFile(path.toFile(), "rw") : kept, self);
    } catch (IOException | RuntimeException e) {
      HOLDERS.remove(path);
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    if (closed.getAndSet(true)) {
      return; // the directory may be another manager's by now
    }
    try {
      file.close();
    } finally {
      HOLDERS.remove(path);
    }
  }

  private static DirectoryLock lock(Path path, RandomAccessFile file, String self)
      throws IOException {
    try {
      // Beyond the text, which others must be able to read where locks are mandatory.
      if (file.getChannel().tryLock(MAX_TEXT_BYTES, 1, /* shared= */ false) == null) {
        throw inUse(read(file));
      }
    } catch (OverlappingFileLockException e) {
      KEPT_OPEN.put(path, file);
      throw inUse(read(file) + " (this one)");
    } catch (IOException e) {
      file.close();
      throw e;
    }
    return new DirectoryLock(path, file).sign(self);
  }

  /** The text is a courtesy. It does not replace one that we did not write, nor need to succeed. */
  @SuppressWarnings("EmptyCatch")
  private DirectoryLock sign(String self) {
    try {
      if (file.length() == 0 || text(file).startsWith(PREFIX)) {
        byte[] text = (PREFIX + self).getBytes(UTF_8);
        int length = Math.min(text.length, MAX_TEXT_BYTES);
        file.seek(0);
        file.write(text, 0, length);
        file.setLength(length);
      }
    } catch (IOException fullVolume) {
      // the lock holds all the same
    }
    return this;
  }

  private static String read(RandomAccessFile file) throws IOException {
    String text = text(file);
    return text.startsWith(PREFIX) ? text.substring(PREFIX.length()) : "another manager";
  }

  private static String text(RandomAccessFile file) throws IOException {
    byte[] bytes = new byte[MAX_TEXT_BYTES];
    file.seek(0);
    return new String(bytes, 0, Math.max(0, file.read(bytes)), UTF_8);
  }

  private static IOException inUse(String holder) {
    return new IOException(
        "it is in use by " + holder + "; give each persistent manager a directory of its own");
  }
}
