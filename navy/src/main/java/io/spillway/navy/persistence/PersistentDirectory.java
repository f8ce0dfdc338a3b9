package io.spillway.navy.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hashing;
import io.spillway.navy.journal.FileHeader;
import io.spillway.navy.journal.Metadata;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The files of a persistent manager, locked for as long as this is open. */
public final class PersistentDirectory implements Metadata {

  /** The flash file starts with a block for its header, and the engines' bytes follow. */
  public static final int DATA_HEADER_BYTES = 4096;

  static final String JOURNAL = "spillway.journal";
  private static final String CHECKPOINT = "spillway.checkpoint";
  private static final String DATA = "spillway.flash";
  private static final String VOLUME = "spillway.volume";
  private static final String LOCK = "spillway.lock";
  private static final int MAX_LABEL_BYTES = 4096;
  private static final Path BOOT_ID = Path.of("/proc/sys/kernel/random/boot_id");

  private final Path directory;
  private final DirectoryLock lock;
  private final long bootId = readBootId();

  /** Set while the driver opens, before any other thread can use it. */
  private @Nullable MappedByteBuffer journal;

  /** Likewise. It stays 0 if the data lies on paths of its own. */
  private long reservedDeviceBytes;

  private PersistentDirectory(Path directory, DirectoryLock lock) {
    this.directory = directory;
    this.lock = lock;
  }

  /**
   * Locks the directory, which is made if it is missing.
   *
   * @param manager what to call the holder to whoever finds the directory locked
   * @throws IOException if it is in use, has a newer format, or holds a stranger's file under one
   *     of our names; nothing is changed then
   */
  public static PersistentDirectory open(Path path, String manager) throws IOException {
    try {
      PrivateFiles.createDirectories(path);
      Path directory = path.toRealPath();
      ownership(directory).check();
      DirectoryLock lock =
          PrivateFiles.withoutInterrupt(
              () -> DirectoryLock.acquire(directory.resolve(LOCK), manager));
      try {
        Ownership ownership = ownership(directory); // again, now that it cannot change
        ownership.check();
        ownership.moveStrangersAside();
        return new PersistentDirectory(directory, lock);
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      String why = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new IOException("Cannot keep persistent caches in " + path + ": " + why, e);
    }
  }

  /** Returns the flash file, with its header written and no longer than the engines need. */
  public Path dataFile(long engineBytes) throws IOException {
    Path path = directory.resolve(DATA);
    PrivateFiles.createIfMissing(path);
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      file.write(FileHeader.DATA.bytes());
      if (file.length() > DATA_HEADER_BYTES + engineBytes) {
        file.setLength(DATA_HEADER_BYTES + engineBytes);
      }
    }
    reservedDeviceBytes = DATA_HEADER_BYTES;
    return path;
  }

  /** The label of the volume that the checkpoint describes, or null for a plain flash file. */
  public byte @Nullable [] volumeLabel() throws IOException {
    Path path = directory.resolve(VOLUME);
    if (!Files.exists(path)) {
      return null;
    }
    try (var in = new FileInputStream(path.toFile())) {
      return in.readNBytes(MAX_LABEL_BYTES);
    }
  }

  public void setVolumeLabel(byte[] label) throws IOException {
    PrivateFiles.replace(directory.resolve(VOLUME), out -> out.write(label), /* sync= */ true);
  }

  /**
   * Durably deletes all that earlier runs stored here, and returns whether there was anything. The
   * checkpoint goes first, so a kill leaves nothing that could be believed of another volume.
   */
  public boolean startOver() throws IOException {
    boolean found = false;
    for (String name : List.of(CHECKPOINT, JOURNAL, DATA, VOLUME)) {
      if (Files.deleteIfExists(directory.resolve(name))) {
        PrivateFiles.syncDirectoryOf(directory.resolve(name));
        found = true;
      }
    }
    return found;
  }

  @Override
  public @Nullable ByteBuffer journal() throws IOException {
    Path path = directory.resolve(JOURNAL);
    if (journal == null && Files.exists(path) && Files.size(path) <= Integer.MAX_VALUE) {
      journal = map(path);
    }
    return journal;
  }

  /** Every block is written now, since a store to a hole on a full volume would fail. */
  @Override
  public ByteBuffer replaceJournal(byte[] start, int sizeBytes) throws IOException {
    Path path = directory.resolve(JOURNAL);
    Contents contents =
        out -> {
          out.write(start);
          byte[] zeros = new byte[256 << 10];
          for (int left = sizeBytes - start.length; left > 0; left -= zeros.length) {
            out.write(zeros, 0, Math.min(left, zeros.length));
          }
        };
    PrivateFiles.replace(path, contents, /* sync= */ true);
    journal = map(path);
    return journal;
  }

  @Override
  public void deleteJournal() throws IOException {
    Files.deleteIfExists(directory.resolve(JOURNAL));
    PrivateFiles.syncDirectoryOf(directory.resolve(JOURNAL));
  }

  @Override
  public void syncJournal(int bytes) throws IOException {
    try {
      if (journal != null) {
        journal.force(0, bytes);
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  public @Nullable InputStream checkpoint() throws IOException {
    Path path = directory.resolve(CHECKPOINT);
    return Files.exists(path)
        ? new BufferedInputStream(new FileInputStream(path.toFile()), PrivateFiles.BUFFER_BYTES)
        : null;
  }

  @Override
  public void replaceCheckpoint(Contents contents, boolean sync) throws IOException {
    PrivateFiles.replace(directory.resolve(CHECKPOINT), contents, sync);
  }

  @Override
  public long bootId() {
    return bootId;
  }

  @Override
  public long reservedDeviceBytes() {
    return reservedDeviceBytes;
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  @Override
  public String toString() {
    return directory.toString();
  }

  private static Ownership ownership(Path directory) throws IOException {
    return new Ownership(
        Map.of(
            directory.resolve(DATA), FileHeader.DATA,
            directory.resolve(JOURNAL), FileHeader.JOURNAL,
            directory.resolve(CHECKPOINT), FileHeader.CHECKPOINT));
  }

  private static MappedByteBuffer map(Path path) throws IOException {
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      return PrivateFiles.withoutInterrupt(
          () -> file.getChannel().map(MapMode.READ_WRITE, 0, file.length()));
    }
  }

  private static long readBootId() {
    try (var in = new FileInputStream(BOOT_ID.toFile())) {
      String id = new String(in.readAllBytes(), UTF_8).strip();
      if (id.isEmpty()) {
        throw new IOException(BOOT_ID + " is empty");
      }
      return Hashing.komihash5_0().hashCharsToLong(id);
    } catch (IOException notLinux) {
      return ThreadLocalRandom.current().nextLong();
    }
  }
}
