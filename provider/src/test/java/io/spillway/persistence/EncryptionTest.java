package io.spillway.persistence;

import static io.spillway.persistence.PathsTest.assertRefused;
import static io.spillway.persistence.PathsTest.assertWarm;
import static io.spillway.persistence.PathsTest.fill;
import static io.spillway.persistence.PathsTest.hits;
import static io.spillway.provider.manager.TestManager.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import io.spillway.spi.DeviceEncryptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys that are right, wrong, missing and new, on one file and on stripes. */
public class EncryptionTest {
  private static final String SECRET = "top-secret";
  private static final int SECRETS = 200;

  @RegisterExtension final Logged logged = new Logged();
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void key_addedToAClearStore_startsEmpty_andNoFileShowsAKeyOrAValue(boolean striped)
      throws IOException {
    Home clear = home(striped);
    clear.run(EncryptionTest::putSecrets);
    assertThat(filesHolding(SECRET)).isNotEmpty();

    Home home = clear.with(key("right"));
    home.run(
        cache -> {
          assertThat(cache.get(SECRET + 0)).isNull();
          putSecrets(cache);
          Sample.spill(cache, SECRETS);
          assertThat(filesHolding(SECRET)).isEmpty();
        });
    home.run(cache -> assertThat(cache.get(SECRET + 0)).isEqualTo(secret(0)));

    assertThat(filesHolding(SECRET)).isEmpty();
    assertThat(filesHolding("right")).containsExactly(scratch.resolve("right.key"));
    assertThat(logged.warnings()).singleElement().asString().contains("encryption was turned on");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void key_wrongOrMissing_isRefused_andChangesNothing(boolean striped) throws IOException {
    Home home = home(striped).with(key("right"));
    Home wrong = home.with(key("wrong"));
    fill(home, 1);
    Map<Path, Integer> before = fingerprint();

    assertRefused(wrong, "encrypted with another key", "Nothing was changed");
    assertRefused(home(striped), "encrypted, and no key is set");
    assertRefused(
        wrong.with("flash.paths=" + scratch.resolve("new"), "flash.format=true"), "another key");
    assertRefused(home.with("flash.encryption-key-file=" + scratch.resolve("gone")), "Cannot read");

    assertThat(fingerprint()).isEqualTo(before);
    assertWarm(home, 1);
  }

  @Test
  void paths_underAKey_areNotTakenOverWithoutIt_untilToldToFormat() throws IOException {
    fill(home(true).with(key("right")), 1);
    Home other = home(true).with("directory=" + scratch.resolve("other"), key("wrong"));

    assertRefused(other, scratch.resolve("a") + " is encrypted with another key");
    assertRefused(home(true).with("defaults.persistent=false"), "no key is set");
    assertWarm(home(true).with(key("right")), 1);

    assertThat(hits(other.with("flash.format=true"), 1)).isZero();
  }

  @Test
  void randomKey_hidesEntries_andNeedsNoKeyNextTime() {
    Home home = home(true).with("defaults.persistent=false");
    home.with("flash.encryption=random-key")
        .run(
            cache -> {
              putSecrets(cache);
              Sample.spill(cache, SECRETS);
              eventually(
                  () ->
                      assertThat(scratch.resolve("a").toFile().length()).isGreaterThan(512 << 10));
              assertThat(filesHolding(SECRET)).isEmpty();
              assertThat(cache.get(SECRET + 0)).isEqualTo(secret(0));
            });
    home.run(
        cache -> {
          putSecrets(cache);
          eventually(() -> assertThat(filesHolding(SECRET)).isNotEmpty());
        });
  }

  @Test
  void encryptorOfTheUser_isUsed_andItsKeyIsChecked() throws IOException {
    Home home = home(false).with("flash.encryption=" + Inverter.class.getName());
    home.run(EncryptionTest::putSecrets);

    assertRefused(home(false).with(key("right")), "another key");
    home.run(cache -> assertThat(cache.get(SECRET + 1)).isEqualTo(secret(1)));
    assertThat(filesHolding(SECRET)).isEmpty();
    ByteBuffer inverted = ByteBuffer.wrap(SECRET.getBytes(ISO_8859_1));
    new Inverter().encrypt(0, inverted);
    assertThat(filesHolding(new String(inverted.array(), ISO_8859_1))).isNotEmpty();
  }

  @Test
  void settings_thatCannotWork_areRefused_beforeAFileIsMade() throws IOException {
    Home home = home(false);
    Path password = Files.writeString(scratch.resolve("short"), "hunter2\n");

    assertRefused(home.with("flash.encryption-key-file=" + password), "from 32 to 4096");
    assertRefused(home.with("flash.encryption=random-key"), "no later run could read");
    assertRefused(home.with("flash.encryption=none", key("right")), "Keep one of them");
    assertRefused(home.with("flash.encryption=aes"), "must be none, random-key, or");
    assertRefused(home.with("flash.encryption=" + OneWay.class.getName()), "does not undo");
    assertThat(home.directory()).doesNotExist();
  }

  private Home home(boolean striped) {
    Home home = Home.in(scratch.resolve("cache")).with(Home.BOTH_ENGINES, "flash.size=4MB");
    String paths = "flash.paths=" + scratch.resolve("a") + "," + scratch.resolve("b");
    return striped ? home.with(paths, "flash.stripe-size=8KB", "flash.max-write-size=4KB") : home;
  }

  private String key(String name) throws IOException {
    return "flash.encryption-key-file="
        + Files.writeString(scratch.resolve(name + ".key"), name.repeat(8));
  }

  private static void putSecrets(SpillwayCache<Object, Object> cache) {
    for (int i = 0; i < SECRETS; i++) {
      cache.put(SECRET + i, secret(i));
    }
  }

  /** Every other one is too large for BigHash. */
  private static Sample secret(int i) {
    return new Sample(i, 0, SECRET.repeat(i % 2 == 0 ? 2 : 200));
  }

  private List<Path> filesHolding(String text) {
    Map<Path, String> files = contents();
    return files.keySet().stream().filter(file -> files.get(file).contains(text)).toList();
  }

  private Map<Path, Integer> fingerprint() {
    Map<Path, Integer> hashes = new TreeMap<>();
    contents().forEach((file, bytes) -> hashes.put(file, bytes.hashCode()));
    return hashes;
  }

  private Map<Path, String> contents() {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(scratch)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, Files.readString(file, ISO_8859_1));
      }
      return contents;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** No cipher, but easy to recognize. */
  public static class Inverter implements DeviceEncryptor {
    @Override
    public void encrypt(long offset, ByteBuffer blocks) {
      while (blocks.hasRemaining()) {
        blocks.put((byte) ~blocks.get(blocks.position()));
      }
    }

    @Override
    public void decrypt(long offset, ByteBuffer blocks) {
      encrypt(offset, blocks);
    }
  }

  /** Forgets to decrypt. */
  public static class OneWay extends Inverter {
    @Override
    public void decrypt(long offset, ByteBuffer blocks) {}
  }
}
