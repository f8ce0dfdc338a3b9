package io.spillway.provider.settings;

import static io.spillway.provider.settings.Fixtures.GB;
import static io.spillway.provider.settings.Fixtures.assertRefused;
import static io.spillway.provider.settings.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ValuesTest {
  @ParameterizedTest
  @CsvSource({
    "10 gb, 10737418240",
    "1.5GiB, 1610612736",
    "512m, 536870912",
    "2Gi, 2147483648",
    "2_048KB, 2097152",
    "4096, 4096",
    "\"2 TB\", 2199023255552",
    "${spillway-test.unset:${spillway-test.unset:3}MB}, 3145728",
    "${SPILLWAY_TEST_UNSET:-3MB}, 3145728"
  })
  void size_anySpelling_meansWhatItSays(String text, long bytes) {
    assertThat(settings("spillway.defaults.heap.size=" + text).cache("a").heapBytes())
        .isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({
    "500ms, PT0.5S",
    "10m, PT10M",
    "1h 30m, PT1H30M",
    "1.5 Hours, PT1H30M",
    "7d, P7D",
    "pt10m, PT10M",
    "None,"
  })
  void duration_anySpelling_meansWhatItSays(String text, Duration expected) {
    assertThat(settings("spillway.defaults.ttl=" + text).cache("a").ttl()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flash.size=1,5GB | comma | 512MB
          flash.size=512 | too small | at least 1MB
          flash.size=-1GB | not a size | 512MB
          flash.size=99999999999999999999TB | too large | 512MB
          flash.size= | not a size | 512MB
          flash.size=${SPILLWAY_TEST_UNSET} | no default | 512MB
          flash.size=${SPILLWAY_TEST_UNSET:big} | expands to 'big' | 512MB
          flash.size=${OPEN | no closing brace | 512MB
          flash.on-overload=block | choices | wait or drop
          flash.writer-threads=0 | too small | from 1 to
          defaults.heap.size=10.000 | needs a unit | 512MB
          defaults.heap.entries=10,000 | only digits | whole number
          defaults.heap.entries=10.000 | only digits | whole number
          defaults.ttl=600 | no unit | 10m
          defaults.ttl=1h30 | no unit | 10m
          defaults.ttl=0s | never or at once | none
          defaults.ttl=P1M | ISO 8601 | PT10M
          defaults.ttl=PT-5M | under a millisecond | PT10M
          defaults.ttl=2 fortnights | not a unit | 7d
          defaults.pinned=ture | choices | true or false
          defaults.serializer=kryo | cannot load | java, fory
          create=a;b | semicolon | commas
          """)
  void badValue_isRefusedWithKeyOriginCauseAndRemedy(String line, String cause, String allowed) {
    assertRefused("# first\nspillway." + line)
        .withMessageContainingAll("spillway." + line, "layer.properties, line 2", cause, allowed);
  }

  @ParameterizedTest
  @CsvSource({
    "spillway.flash.sise, spillway.flash.size",
    "Spillway.Flash.Size, spillway.flash.size",
    "spillway.flash.directIo, spillway.flash.direct-io",
    "spillway.dir, spillway.directory",
    "spillway.ttl, spillway.defaults.ttl",
    "spillway.default.ttl, spillway.defaults.ttl",
    "spillway.cache.users.ttl, spillway.caches.users.ttl",
    "spillway.caches.com.shop.User.heap.entires, spillway.caches.com.shop.User.heap.entries",
    "spillway.pairs.small.smallPercent, spillway.pairs.small.small-percent",
    "flash.size, spillway.flash.size",
    "spilway.flash.size, spillway.flash.size"
  })
  void unknownKey_isRefusedWithTheNearest(String typed, String nearest) {
    assertRefused(typed + "=1")
        .withMessageContainingAll(typed + "=1", "line 1", "nearest known key is " + nearest + " (");
  }

  @Test
  void placeholder_readsSystemPropertiesAndTheEnvironment() {
    var variable =
        System.getenv().entrySet().stream()
            .filter(entry -> entry.getKey().matches("\\w+") && !entry.getValue().isEmpty())
            .findFirst()
            .orElseThrow();

    assertThat(Placeholders.expand("${java.version:x}/${" + variable.getKey() + "}"))
        .isEqualTo(System.getProperty("java.version") + "/" + variable.getValue());
  }

  @Test
  void path_tilde_isTheHomeDirectory() {
    assertThat(Type.PATH.parse("~/cache"))
        .isEqualTo(Path.of(System.getProperty("user.home"), "cache"));
  }

  @Test
  void create_listsEachNameOnce() {
    assertThat(settings("spillway.create= a, b.c ,a,").create()).containsExactly("a", "b.c");
    assertThat(settings().create()).isEmpty();
  }

  @Test
  void overriddenValue_needsNoVariable() {
    var settings =
        settings("spillway.flash.size=${SPILLWAY_TEST_UNSET}", "spillway.flash.size=2GB");

    assertThat(settings.flash().sizeBytes()).isEqualTo(2 * GB);
  }
}
