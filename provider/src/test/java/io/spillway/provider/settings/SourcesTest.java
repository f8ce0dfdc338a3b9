package io.spillway.provider.settings;

import static io.spillway.provider.settings.Fixtures.GB;
import static io.spillway.provider.settings.Fixtures.LOADER;
import static io.spillway.provider.settings.Fixtures.assertRefused;
import static io.spillway.provider.settings.Fixtures.settings;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

final class SourcesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void load_anyUnicodeEncoding_readsTheSame(String charset) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      String text =
          mark + "spillway.flash.size = 10 gb \t\r\n\r\nspillway.create: größen\u00A0\r\n";

      Settings settings = load(text.getBytes(Charset.forName(charset)));

      assertThat(settings.flash().sizeBytes()).isEqualTo(10 * GB);
      assertThat(settings.create()).containsExactly("größen");
    }
  }

  @Test
  void load_legacyCodePage_isRefusedExceptInComments() throws IOException {
    assertThat(load("# Größe\nspillway.create=a".getBytes(ISO_8859_1)).create())
        .containsExactly("a");
    assertRefused(() -> load("\nspillway.create=größen".getBytes(ISO_8859_1)))
        .withMessageContainingAll("line 2", "UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          C:\\temp\\new | C:\\temp\\new
          C:\\temp\\ | C:\\temp\\
          D:\\u2024 | D:\\u2024
          C:\\\\temp\\\\new | C:\\temp\\new
          C\\:\\\\temp | C:\\temp
          \\\\server\\share | \\\\server\\share
          ..\\temp\\ | ..\\temp\\
          ${DIR:C:\\temp} | ${DIR:C:\\temp}
          """)
  void parse_windowsPath_keepsItsBackslashesAndTheNextLine(String written, String meant) {
    assertThat(PropertiesSyntax.parse("spillway.directory=" + written + "\nspillway.create=a", "f"))
        .extracting(Setting::value)
        .containsExactly(meant, "a");
  }

  @Test
  void load_whatPropertiesStoreWrote_readsItBack() throws IOException {
    var properties = new Properties();
    properties.setProperty("spillway.create", "größe #1=a:b\\");
    properties.setProperty("spillway.caches.größe #1=a:b.heap.entries", "7");
    var bytes = new ByteArrayOutputStream();
    properties.store(bytes, "saved");

    Settings settings = load(bytes.toByteArray());

    assertThat(settings.create()).containsExactly("größe #1=a:b\\");
    assertThat(settings.cache("größe #1=a:b").heapEntries()).isEqualTo(7);
  }

  @Test
  void parse_continuedLine_isJoined() {
    assertThat(settings("spillway.create=a,\\\n   b,\\\n c,\\\n\n").create())
        .containsExactly("a", "b", "c");
  }

  @Test
  void parse_ambiguousLines_areRefused() {
    assertRefused("spillway.create=a\nspillway.create=b")
        .withMessageContainingAll("line 1", "line 2");
    assertRefused("spillway.create=a # the first").withMessageContaining("comment");
    assertThat(settings("spillway.create=a\nspillway.create=a").create()).containsExactly("a");
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(
      strings = {
        "orders",
        "urn:shop:orders",
        "io.spillway.SpillwayCachingProvider",
        "shop://orders"
      })
  void load_uriThatIsOnlyAName_readsTheClassPath(URI uri) throws IOException {
    try (var loader = new URLClassLoader(new URL[] {jar("spillway.properties").toURL()}, null)) {
      assertThat(Settings.load(uri, loader, new Properties()).create()).containsExactly("packed");
    }
  }

  @Test
  void load_namedFileInAJar_isRead() throws IOException {
    URI jar = jar("conf/a.properties");
    try (var loader = new URLClassLoader(new URL[] {jar.toURL()}, null)) {
      for (String prefix : List.of("jar:" + jar + "!/", "classpath:", "classpath:/", "")) {
        URI uri = URI.create(prefix + "conf/a.properties");
        assertThat(Settings.load(uri, loader, new Properties()).create()).containsExactly("packed");
      }
    }
  }

  @Test
  void load_namedFileMissing_isRefused() throws IOException {
    for (String prefix :
        List.of(
            "" + directory.toUri(), "jar:" + jar("a") + "!/", "classpath:", "", "C:/", "shop://")) {
      assertRefused(
              () -> Settings.load(URI.create(prefix + "gone.properties"), LOADER, new Properties()))
          .withMessageContainingAll("settings file", "gone.properties");
    }
  }

  @Test
  void load_hugeFileOrDirectory_isRefused() {
    assertRefused(() -> load("#".repeat(2 << 20).getBytes(UTF_8)))
        .withMessageContaining("limit of 1MB");
    assertRefused(() -> Settings.load(directory.toUri(), LOADER, new Properties()))
        .withMessageContaining("is a directory");
  }

  @Test
  void load_systemPropertiesBeatGivenOnesBeatTheFile() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("layers"),
            "spillway.caches.x.heap.entries=1\nspillway.caches.y.heap.entries=1\nspillway.caches.z.heap.entries=1");
    var given = new Properties();
    given.setProperty("spillway.caches.y.heap.entries", "2");
    given.setProperty("spillway.caches.z.heap.entries", "2");
    System.setProperty("spillway.caches.z.heap.entries", "3");
    try {
      Settings settings = Settings.load(file.toUri(), LOADER, given);

      assertThat(List.of("x", "y", "z"))
          .map(name -> settings.cache(name).heapEntries())
          .containsExactly(1L, 2L, 3L);
    } finally {
      System.clearProperty("spillway.caches.z.heap.entries");
    }
  }

  @Test
  void load_givenPropertiesOfAnyType_areReadAndForeignOnesIgnored() {
    var defaults = new Properties();
    defaults.setProperty("spillway.flash.size", "2GB");
    var given = new Properties(defaults);
    given.putAll(
        Map.of(
            "spillway.directory",
            directory,
            "spillway.create",
            List.of("a", "b"),
            "spillway.defaults.heap.entries",
            5,
            "spillway.defaults.ttl",
            Duration.ofMinutes(1),
            "hibernate.dialect",
            new Object(),
            42,
            "answer"));

    Settings settings = Settings.load(null, LOADER, given);

    assertThat(settings.flash().sizeBytes()).isEqualTo(2 * GB);
    assertThat(settings.flash().directory()).isEqualTo(directory);
    assertThat(settings.create()).containsExactly("a", "b");
    assertThat(settings.cache("a").heapEntries()).isEqualTo(5);
    assertThat(settings.cache("a").ttl()).hasMinutes(1);
  }

  private Settings load(byte[] bytes) throws IOException {
    Path file = Files.write(directory.resolve("my cache.properties"), bytes);
    return Settings.load(file.toUri(), LOADER, new Properties());
  }

  private URI jar(String entry) throws IOException {
    Path jar = directory.resolve("my app.jar");
    try (var out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry(entry));
      out.write("spillway.create=packed".getBytes(UTF_8));
    }
    return jar.toUri();
  }
}
