package io.spillway.device.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A real block device over a new, blank file. Tests open no other kind of drive. */
public record LoopDevice(Path path, Path backingFile) implements Closeable {
  /** Skips the test unless this process may make one. */
  public static LoopDevice in(Path directory, long sizeBytes, int blockBytes) throws IOException {
    Path file = Files.createTempFile(directory, "loop", ".img");
    try (var image = new RandomAccessFile(file.toFile(), "rw")) {
      image.setLength(sizeBytes);
    }
    Optional<String> node = run("losetup", "--find", "--show", "--sector-size", blockBytes, file);
    assumeTrue(node.isPresent(), "only root on Linux can make a loop device");
    return new LoopDevice(Path.of(node.get().strip()), file);
  }

  /** Returns what a command prints, or nothing if it fails. */
  public static Optional<String> run(Object... words) {
    var builder = new ProcessBuilder().redirectError(Redirect.DISCARD);
    for (Object word : words) {
      builder.command().add(word.toString());
    }
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
    } catch (IOException noSuchCommand) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    assertThat(run("losetup", "--detach", path)).as("detaching " + path).isPresent();
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
