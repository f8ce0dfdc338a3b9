package io.spillway.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class LargeCacheTest {
  @Test
  void reopen_afterFill_findsEveryEntry(@TempDir Path directory) {
    var quiet = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    var cache = new LargeCache(2_000, directory, quiet);

    assertThat(cache.fill()).containsEntry("found, %", 100.0);
    assertThat(cache.reopen()).containsEntry("reopened: found, %", 100.0);
  }
}
