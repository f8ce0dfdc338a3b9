package io.spillway.persistence;

import static io.spillway.persistence.ChildJvm.say;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import io.spillway.device.IoEngine;
import io.spillway.device.testing.Kernel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings {@code flash.io} and {@code flash.fdp}, on the real kernel. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "the engines are Linux's")
class NativeIoTest {
  private static final Set<Object> KEYS = IntStream.range(0, 400).boxed().collect(toSet());

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"IO_URING, io-uring, true", "IO_URING, io-uring, false", "LIBAIO, libaio, true"})
  void getAsyncAndGetAll_fromBothEngines_findEverything(
      IoEngine engine, String setting, boolean direct) {
    Kernel.assumeHas(engine);
    Home home = home().with(Home.BOTH_ENGINES, "flash.io=" + setting, "flash.direct-io=" + direct);
    home.run(NativeIoTest::fill);
    home.run(
        cache -> {
          var gets = KEYS.stream().collect(toMap(key -> key, cache::getAsync));
          gets.forEach((key, get) -> assertThat(get.join()).isEqualTo(value(key)));
          assertThat(cache.getAll(KEYS))
              .isEqualTo(KEYS.stream().collect(toMap(key -> key, NativeIoTest::value)));
        });
  }

  @Test
  void dependentStages_thatReadTheCacheAndWait_allFinish() {
    Kernel.assumeHas(IoEngine.IO_URING);
    Home home = home().with("flash.io=io-uring");
    home.run(NativeIoTest::fill);
    home.run(
        cache -> {
          List<CompletableFuture<Integer>> stages =
              IntStream.range(0, 8)
                  .mapToObj(key -> cache.getAsync(key).thenApply(v -> cache.getAll(KEYS).size()))
                  .toList();
          assertThat(stages).allMatch(stage -> stage.join() == KEYS.size());
        });
  }

  @Test
  void close_withGetsInFlight_endsEveryFuture() {
    Kernel.assumeHas(IoEngine.IO_URING);
    Home home = home().with("flash.io=io-uring", "flash.direct-io=true");
    home.run(NativeIoTest::fill);
    List<CompletableFuture<Boolean>> rightOrMissing;
    try (var manager = home.open()) {
      var cache = Home.cache(manager, "test");
      rightOrMissing =
          KEYS.stream()
              .map(key -> cache.getAsync(key).handle((v, e) -> v == null || v.equals(value(key))))
              .toList();
    }
    assertThat(rightOrMissing).allMatch(CompletableFuture::join);
  }

  @Test
  void defaults_withJnaAtHand_loadNoNativeCode() throws Exception {
    assertThat(outputOf(home())).contains("found all", "JNA is loaded: false");
  }

  @Test
  void fdp_onAFile_saysSoOnceAndCarriesOn() throws Exception {
    Kernel.assumeHas(IoEngine.IO_URING);
    assertThat(outputOf(home().with("flash.io=io-uring", "flash.direct-io=true", "flash.fdp=true")))
        .contains("found all", "JNA is loaded: true")
        .filteredOn(line -> line.contains("No Flexible Data Placement"))
        .hasSize(1);
  }

  @Test
  void ioUring_whenJnaCannotLoad_saysWhyOnceAndReadsSynchronously() throws Exception {
    Home home = home().with("flash.io=io-uring");
    assertThat(outputOf(home, "-Djna.nounpack=true", "-Djna.nosys=true"))
        .contains("found all")
        .filteredOn(line -> line.contains("No io_uring"))
        .singleElement()
        .asString()
        .contains("JNA cannot load");
  }

  private Home home() {
    return Home.in(directory);
  }

  private static List<String> outputOf(Home home, String... jvmOptions) throws Exception {
    try (var child = new ChildJvm(Reader.class, home, jvmOptions)) {
      assertThat(child.awaitExit()).as(child::transcript).isZero();
      return child.output();
    }
  }

  private static void fill(SpillwayCache<Object, Object> cache) {
    KEYS.forEach(key -> cache.put(key, value(key)));
  }

  private static Object value(Object key) {
    return (key + ",").repeat((int) key % 2 == 0 ? 10 : 2000);
  }

  static final class Reader implements ChildJvm.Program {
    @Override
    public void run(Home home) throws IOException {
      home.run(
          cache -> {
            fill(cache);
            say(cache.getAllAsync(KEYS).join().size() == KEYS.size() ? "found all" : "lost some");
          });
      List<String> mappings = Files.readAllLines(Path.of("/proc/self/maps"));
      say(
          "JNA is loaded: "
              + mappings.stream().anyMatch(m -> m.matches(".* r-xp .*/(jna|libjnidispatch).*")));
    }
  }
}
