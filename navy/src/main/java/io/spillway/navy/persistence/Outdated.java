package io.spillway.navy.persistence;

import com.dynatrace.hash4j.hashing.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Empty files by which a run without persistence says that it has used a cache, so that what an
 * earlier run stored under that name is out of date. Such a run holds no lock on the directory, and
 * so cannot drop the entries itself.
 */
public final class Outdated {
  private final Path directory;

  public Outdated(Path directory) {
    this.directory = directory;
  }

  /** Leaves the mark, if anything is stored in the directory. */
  public void mark(String cache) throws IOException {
    if (Files.exists(directory.resolve(PersistentDirectory.JOURNAL)) && !isMarked(cache)) {
      PrivateFiles.createIfMissing(file(cache));
      PrivateFiles.syncDirectoryOf(file(cache));
    }
  }

  public boolean isMarked(String cache) {
    return Files.exists(file(cache));
  }

  /** Call once the entries are dropped. */
  public void unmark(String cache) throws IOException {
    Files.deleteIfExists(file(cache));
  }

  private Path file(String cache) {
    long hash = Hashing.komihash5_0().hashCharsToLong(cache);
    return directory.resolve("spillway.outdated-%016x".formatted(hash));
  }
}
