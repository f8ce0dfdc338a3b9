package io.spillway.bench.cli;

import io.spillway.bench.contender.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options that every command takes. */
public final class CommonOptions {
  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "For the caches' files, on the drive to use. Default: the temp directory.")
  Path directory = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public boolean wantsHelp() {
    return help;
  }

  /** Makes a new directory in {@code --dir}, and that too if it is missing. */
  public Scratch scratch() throws IOException {
    return Scratch.in(Files.createDirectories(directory));
  }
}
