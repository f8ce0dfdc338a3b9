package io.spillway.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;

/** A small file system in memory, mounted for one test. */
final class Volume implements AutoCloseable {
  private final Path root;

  /** Skips the test unless this process may mount. */
  Volume(Path root, int megabytes) {
    this.root = root;
    assumeTrue(
        run("mount", "-t", "tmpfs", "-o", "size=" + megabytes + "m", "tmpfs", root.toString()),
        "only root on Linux can mount a volume to fill");
  }

  /** Takes all the space that is left. */
  void fill() throws IOException {
    try (var out = new FileOutputStream(root.resolve("ballast").toFile())) {
      byte[] ballast = new byte[(int) Files.getFileStore(root).getTotalSpace() + 1];
      assertThatIOException()
          .isThrownBy(() -> out.write(ballast))
          .withMessageContaining("No space");
    }
  }

  void makeRoom() throws IOException {
    Files.delete(root.resolve("ballast"));
  }

  /** Lazily, since a journal stays mapped until it is collected. */
  @Override
  public void close() {
    assertThat(run("umount", "--lazy", root.toString())).isTrue();
  }

  private static boolean run(String... command) {
    try {
      var builder = new ProcessBuilder(command).redirectError(Redirect.DISCARD);
      return builder.start().onExit().join().exitValue() == 0;
    } catch (IOException noSuchCommand) {
      return false;
    }
  }
}
