package io.spillway.navy.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Gives each {@link Reader} a few seeded inputs, and in the soak profile hands it to Jazzer. */
class FuzzTest {
  private static final String SECONDS = "fuzz.seconds";

  @ParameterizedTest
  @EnumSource
  void noEdits_loseNothing(Reader reader) throws IOException {
    assertThat(reader.hitsWithoutEdits()).isEqualTo(Run.KEYS);
  }

  @ParameterizedTest
  @EnumSource
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void randomEdits_areSurvived(Reader reader) {
    var random = new SplittableRandom(1);
    for (int i = 0; i < Integer.getInteger("fuzz.inputs", 100); i++) {
      byte[] input = input(random, random.nextInt(1, 4));
      assertThatCode(() -> reader.read(input))
          .as(HexFormat.of().formatHex(input))
          .doesNotThrowAnyException();
    }
  }

  @Test
  void checkpoint_withAnyCountMadeHuge_allocatesLittle() throws IOException {
    for (int which = 0; which < 16; which++) {
      for (int where : new int[] {2, 6, 10}) {
        Reader.CHECKPOINT.read(new byte[] {1, (byte) which, (byte) where, 0, 0x7f});
      }
    }
  }

  /** A failing input is left in {@code target/fuzz}. */
  @ParameterizedTest
  @EnumSource
  @EnabledIfSystemProperty(named = SECONDS, matches = "\\d+", disabledReason = "run with -Psoak")
  void jazzer_findsNothing(Reader reader) throws IOException, InterruptedException {
    Path directory = Files.createDirectories(Path.of("target", "fuzz", reader.name()));
    Path corpus = Files.createDirectories(directory.resolve("corpus"));
    var random = new SplittableRandom(2);
    for (int i = 0; i < 16; i++) {
      Files.write(corpus.resolve("seed-" + i), input(random, 1 + i % 8));
    }
    Path log = directory.resolve("jazzer.log");
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-ea",
            "-Xmx256m",
            "-XX:MaxDirectMemorySize=256m",
            "-D" + Reader.PROPERTY + "=" + reader,
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
            "-cp",
            System.getProperty("java.class.path"),
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + Reader.class.getName(),
            "--instrumentation_includes=io.spillway.navy.**",
            "--instrumentation_excludes=io.spillway.navy.fuzz.**",
            "--custom_hook_includes=io.spillway.navy.**",
            "-max_len=65",
            "-timeout=20",
            "-max_total_time=" + System.getProperty(SECONDS),
            "corpus");
    Process jazzer =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int status = jazzer.waitFor();
    assertThat(status).as("Jazzer's status; see %s", log.toAbsolutePath()).isZero();
    assertThat(log).content().containsPattern("Done \\d+ runs");
  }

  private static byte[] input(SplittableRandom random, int edits) {
    byte[] input = new byte[1 + edits * Reader.EDIT_BYTES];
    random.nextBytes(input);
    return input;
  }
}
