package io.spillway.bench.workload;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Acts on the cached pages of one directory's files, and of nobody else's. Needs no privileges. */
final class PageCache {
  private PageCache() {}

  static void sync(Path directory) throws IOException {
    for (Path file : files(directory)) {
      try (FileChannel channel = FileChannel.open(file)) {
        channel.force(true);
      }
    }
  }

  static void drop(Path directory) throws IOException, InterruptedException {
    sync(directory); // dirty pages cannot be dropped
    for (Path file : files(directory)) {
      var dd = new ProcessBuilder("dd", "if=" + file, "iflag=nocache", "count=0", "status=none");
      if (dd.inheritIO().start().waitFor() != 0) {
        throw new IOException("GNU dd could not drop the pages of " + file);
      }
    }
  }

  /** An unlinked file, such as Spillway's, is reached through this process's descriptor for it. */
  private static List<Path> files(Path directory) throws IOException {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> tree = Files.walk(directory)) {
      tree.filter(Files::isRegularFile).forEach(files::add);
    }
    Path realDirectory = directory.toRealPath();
    try (DirectoryStream<Path> open =
        Files.newDirectoryStream(Path.of("/proc/self/fd").toRealPath())) {
      for (Path descriptor : open) {
        if (isUnlinkedFrom(realDirectory, descriptor)) {
          files.add(descriptor);
        }
      }
    }
    return files;
  }

  private static boolean isUnlinkedFrom(Path directory, Path descriptor) throws IOException {
    try {
      Path target = Files.readSymbolicLink(descriptor);
      return target.startsWith(directory) && !Files.exists(target);
    } catch (NoSuchFileException closedMeanwhile) {
      return false;
    }
  }
}
