package io.spillway.bench.contender;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** Asks fio what the drive can do with no cache in the way. */
public final class Fio {
  /** Where version 3 of the terse format has the reads per second. */
  private static final int READ_IOPS_FIELD = 7;

  private Fio() {}

  static boolean isInstalled() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(directory -> Files.isExecutable(Path.of(directory, "fio")));
  }

  /** Writes a file, then reads 4 KiB blocks of it at random, by io_uring and direct I/O. */
  public static double readsPerSecond(Path directory, long fileBytes, int depth, Duration period)
      throws IOException, InterruptedException {
    Process fio =
        new ProcessBuilder(
                "fio",
                "--name=random-reads",
                "--size=" + fileBytes,
                "--rw=randread",
                "--bs=4k",
                "--direct=1",
                "--ioengine=io_uring",
                "--iodepth=" + depth,
                "--time_based",
                "--ramp_time=" + period.toMillis() + "ms",
                "--runtime=" + period.toMillis() + "ms",
                "--output-format=terse",
                "--terse-version=3")
            .directory(directory.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(fio.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (fio.waitFor() != 0) {
      throw new IOException("fio failed: " + output);
    }
    String line = output.lines().filter(l -> l.startsWith("3;")).findFirst().orElseThrow();
    return Double.parseDouble(line.split(";", -1)[READ_IOPS_FIELD]);
  }
}
