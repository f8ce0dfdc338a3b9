package io.spillway.navy.persistence;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.spillway.navy.journal.Metadata.Contents;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Makes files that only their owner can read, with calls that an interrupt does not break. */
final class PrivateFiles {
  static final String DRAFT_SUFFIX = ".new";
  static final int BUFFER_BYTES = 256 << 10;

  /** I/O on a channel. */
  @FunctionalInterface
  interface ChannelCall<T> {
    T call() throws IOException;
  }

  private PrivateFiles() {}

  static void createDirectories(Path directory) throws IOException {
    if (Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new IOException("it is not a directory");
    } else if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory, permissions(directory, "rwx------"));
    }
  }

  static void createIfMissing(Path file) throws IOException {
    try {
      Files.createFile(file, permissions(file, "rw-------"));
    } catch (FileAlreadyExistsException e) {
      if (Files.isDirectory(file)) {
        throw new IOException(file + " is a directory", e);
      }
    }
  }

  /** Writes a draft and renames it, so that a kill leaves either the old file or the new. */
  static void replace(Path file, Contents contents, boolean sync) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + DRAFT_SUFFIX);
    try {
      createIfMissing(draft);
      try (var out = new FileOutputStream(draft.toFile())) {
        var buffered = new BufferedOutputStream(out, BUFFER_BYTES);
        contents.writeTo(buffered);
        buffered.flush();
        if (sync) {
          out.getFD().sync();
        }
      }
      Files.move(draft, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    if (sync) {
      syncDirectoryOf(file);
    }
  }

  /** Makes a file's name survive the machine, where directories can be synced. */
  static void syncDirectoryOf(Path file) throws IOException {
    if (isPosix(file)) {
      withoutInterrupt(
          () -> {
            try (var directory = FileChannel.open(file.resolveSibling("."))) {
              directory.force(true);
              return directory;
            }
          });
    }
  }

  /** A channel closes itself if its caller is interrupted, so the call gets a thread of its own. */
  static <T> T withoutInterrupt(ChannelCall<T> call) throws IOException {
    var result = new CompletableFuture<T>();
    Runnable task =
        () -> {
          try {
            result.complete(call.call());
          } catch (IOException | RuntimeException | Error e) {
            result.completeExceptionally(e);
          }
        };
    new Thread(null, task, "spillway-files", 0, /* inheritThreadLocals= */ false).start();
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e;
    }
  }

  private static FileAttribute<?>[] permissions(Path path, String mode) {
    return isPosix(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
