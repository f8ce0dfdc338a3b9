package io.spillway.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

final class BenchTest {
  @TempDir Path out;
  @TempDir Path scratch;

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "flash rows read /proc/self/io")
  void run_tinyFill_reportsAndCleansUp() throws IOException {
    int status =
        Bench.run(
            "fill-4k",
            "-c=spillway",
            "--quick",
            "--scale=0.002",
            "--out=" + out,
            "--dir=" + scratch);

    assertThat(status).isZero();
    assertThat(out.resolve("results.md"))
        .content()
        .contains("| fill, 4,000 B: share found | 100% |");
    assertThat(out.resolve("results.svg")).content().contains("fill, 4,000 B");
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void run_jvmFails_saysSoInTheReport() throws IOException {
    int status =
        Bench.run(
            "hit-4k",
            "-c=spillway",
            "--quick",
            "--jvm-args=-Xmx1k",
            "--out=" + out,
            "--dir=" + scratch);

    assertThat(status).isOne();
    assertThat(out.resolve("results.md")).content().contains("**Failed:** hit-4k-spillway-1");
  }

  @Test
  void run_unknownRow_isAUsageError() throws IOException {
    assertThat(Bench.run("heap", "fil")).isEqualTo(2);
  }
}
