package io.spillway.persistence;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.zip.CRC32C;
import javax.cache.CacheException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whose the files are, who may read them, and how large they get. */
@Timeout(120)
class DirectoryTest {
  private static final String LETTER = "Dear reader, this file belongs to someone else.";

  @RegisterExtension final Logged logged = new Logged();
  private Home home;

  @BeforeEach
  void chooseHome(@TempDir Path parent) {
    home = Home.in(parent.resolve("cache"));
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "no POSIX permissions")
  void files_areOwnerOnly() throws IOException {
    home.run(cache -> Sample.fill(cache, 100, 1));
    home.with("defaults.persistent=false").run(cache -> Sample.fill(cache, 100, 2));

    assertThat(permissions(home.directory())).isEqualTo("rwx------");
    assertThat(home.files())
        .hasSize(5)
        .allSatisfy(file -> assertThat(permissions(file)).isEqualTo("rw-------"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flash", "journal", "checkpoint", "journal.new", "checkpoint.new"})
  void strangersFile_inANewDirectory_isRefusedByName_andNothingChanges(String suffix)
      throws IOException {
    Files.createDirectory(home.directory());
    Files.writeString(home.file("spillway." + suffix), LETTER);
    Map<String, Integer> before = home.fingerprint();

    assertThatThrownBy(home::open)
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("spillway." + suffix + " is not a Spillway file");
    assertThat(home.fingerprint()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flash", "journal", "checkpoint", "checkpoint.new"})
  void strangersFile_amongOurs_isMovedAside(String suffix) throws IOException {
    home.run(cache -> Sample.fill(cache, 100, 1));
    Files.writeString(home.file("spillway." + suffix), LETTER);

    home.run(cache -> Sample.fill(cache, 100, 2));
    assertThat(home.file("spillway." + suffix + ".unrecognized-1")).hasContent(LETTER);
    home.run(cache -> assertThat(Sample.hits(cache, 100, 2)).isEqualTo(100));
  }

  @Test
  void otherFiles_areLeftAlone() throws IOException {
    Files.createDirectory(home.directory());
    Files.writeString(home.file("notes.txt"), LETTER);
    Files.writeString(home.file("spillway.lock"), LETTER);

    home.run(cache -> cache.getCacheManager().destroyCache("test"));
    assertThat(home.file("notes.txt")).hasContent(LETTER);
    assertThat(home.file("spillway.lock")).hasContent(LETTER);
  }

  @Test
  void directory_thatIsAFile_isRefused() throws IOException {
    Files.writeString(home.directory(), LETTER);
    assertThatThrownBy(home::open)
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(home.directory().toString(), "not a directory");
  }

  @ParameterizedTest
  @ValueSource(strings = {"flash", "journal", "checkpoint"})
  void newerFormat_isRefused_andLeftUntouched(String suffix) throws IOException {
    home.run(cache -> Sample.fill(cache, 100, 1));
    Path file = home.file("spillway." + suffix);
    byte[] bytes = Files.readAllBytes(file);
    ByteBuffer header = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    header.putInt(16, header.getInt(16) + 1);
    var crc = new CRC32C();
    crc.update(bytes, 0, 20);
    header.putInt(20, (int) crc.getValue());
    Files.write(file, bytes);
    Map<String, Integer> before = home.fingerprint();

    assertThatThrownBy(home::open)
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("spillway." + suffix + " has a newer format");
    assertThat(home.fingerprint()).isEqualTo(before);
  }

  @Test
  void writingTenTimesTheLimit_keepsTheFilesBounded() throws IOException {
    Home small = home.with("flash.size=2MB");
    String value = "x".repeat(200);
    int keys = (20 << 20) / value.length();
    small.run(
        cache -> {
          for (int key = 0; key < keys; key++) {
            cache.put(key, value);
          }
        });

    assertThat(Files.size(home.file("spillway.flash"))).isLessThanOrEqualTo((2 << 20) + 4096);
    assertThat(Files.size(home.file("spillway.journal"))).isEqualTo((1 << 20) + 4096);
    assertThat(Files.size(home.file("spillway.checkpoint"))).isLessThan(128 << 10);
    small.run(cache -> assertThat(cache).hasSizeGreaterThan(5_000));
  }

  private static String permissions(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }
}
