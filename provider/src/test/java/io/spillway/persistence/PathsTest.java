package io.spillway.persistence;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flash striped over files that the user names, and then moves, loses and mixes up. */
class PathsTest {
  private static final int KEYS = 500;
  private static final int LABEL_AREA_BYTES = 128 << 10;

  @RegisterExtension final Logged logged = new Logged();
  @TempDir Path scratch;
  private Home home;

  @BeforeEach
  void chooseHome() {
    home =
        Home.in(scratch.resolve("cache"))
            .with(Home.BOTH_ENGINES, "flash.stripe-size=8KB", paths("a", "b", "c"));
  }

  @Test
  void reopen_inAnyOrderAndUnderNewNames_isWarm() throws IOException {
    fill(home, 1);
    assertThat(Stream.of("a", "b", "c").map(name -> file(name).toFile().length()))
        .allMatch(length -> length > LABEL_AREA_BYTES);
    Files.move(file("a"), file("z"));

    assertThat(hits(home.with(paths("c", "z", "b")), 1)).isEqualTo(KEYS);
    assertThat(hits(home.with(paths("b", "c", "z"), "flash.direct-io=true"), 1)).isEqualTo(KEYS);
    assertThat(logged.containing("start empty")).isEmpty();
    assertThat(home.file("spillway.flash")).doesNotExist();
  }

  @Test
  void reopen_withAPathLost_startsEmptyAndNamesIt() throws IOException {
    fill(home, 1);
    Files.delete(file("b"));
    assertStartsEmpty(home, file("b") + " is new, or has lost its label");
  }

  @Test
  void reopen_withAPathOfAnotherVolume_startsEmptyAndNamesIt() {
    fill(home, 1);
    fill(elsewhere().with(paths("x", "y", "z")), 1);
    assertStartsEmpty(home.with(paths("a", "y", "c")), file("y") + " has been used for another");
  }

  @Test
  void reopen_withOnePathCopiedOverAnother_startsEmpty() throws IOException {
    fill(home, 1);
    Files.copy(file("a"), file("c"), REPLACE_EXISTING);
    assertStartsEmpty(home, file("c") + " is a copy");
  }

  @Test
  void reopen_withADamagedLabel_startsEmpty() throws IOException {
    fill(home, 1);
    overwrite(file("a"), 37);
    assertStartsEmpty(home, file("a") + " is new, or has lost its label");
  }

  @Test
  void reopen_withTheDirectorysLabelDamaged_startsEmpty() throws IOException {
    fill(home, 1);
    overwrite(home.file("spillway.volume"), 37);
    assertStartsEmpty(home, "the label of their volume is damaged");
  }

  @Test
  void reopen_withFewerPaths_startsEmpty() {
    fill(home, 1);
    assertStartsEmpty(home.with(paths("a", "c")), "flash.paths was 3, and is now 2");
  }

  @Test
  void reopen_withAnotherStripeSize_startsEmpty() {
    fill(home, 1);
    assertStartsEmpty(home.with("flash.stripe-size=16KB"), "stripes had 8192 bytes");
  }

  @Test
  void reopen_afterARunOnThePlainFile_neverReadsTheOlderValues() {
    fill(home, 1);
    fill(Home.in(home.directory()).with(Home.BOTH_ENGINES), 2);

    assertThat(hits(home, 2)).isZero();
    assertThat(logged.warnings()).hasSize(2);
    assertThat(home.file("spillway.flash")).doesNotExist();
  }

  @Test
  void reopen_afterAnotherDirectoryTookThePaths_startsEmpty() {
    fill(home, 1);
    fill(elsewhere(), 2);

    assertThat(hits(home, 1)).isZero();
    assertThat(logged.warnings())
        .satisfiesExactly(
            line -> assertThat(line).contains("stored with another directory"),
            line -> assertThat(line).contains("has been used for another volume"));
  }

  @Test
  void withoutPersistence_filesKeepNothing() {
    fill(home, 1);
    elsewhere()
        .with("defaults.persistent=false")
        .run(
            cache -> {
              assertThat(Sample.hits(cache, KEYS, 2)).isZero();
              Sample.fill(cache, KEYS, 2);
              Sample.spill(cache, KEYS);
              assertThat(Sample.hits(cache, KEYS, 2)).isEqualTo(KEYS);
            });

    assertThat(logged.warnings()).singleElement().asString().contains("has persistence off");
    assertThat(Stream.of("a", "b", "c").map(name -> file(name).toFile().length()))
        .containsOnly((long) LABEL_AREA_BYTES);
    assertThat(hits(home, 2)).isZero();
  }

  @Test
  void directories_holdPrivateFiles_orWithPersistenceNamedOnes() throws IOException {
    for (String name : new String[] {"a", "b", "c"}) {
      Files.createDirectory(file(name));
    }
    Home scratchOnly = home.with("defaults.persistent=false");
    scratchOnly.run(outer -> fill(scratchOnly, 1));
    assertThat(file("a")).isEmptyDirectory();

    fill(home, 1);
    assertThat(file("a").resolve("spillway.stripe")).exists();
    assertThat(hits(home, 1)).isEqualTo(KEYS);
  }

  /** At the start, behind a long run of zeros, and at the very end. */
  @ParameterizedTest
  @CsvSource({"0, 100", "3000000, 8000000", "199999999, 200000000"})
  void open_aStrangersFile_isRefusedUntilToldToFormat(long dataAt, long length) throws IOException {
    try (var stranger = new RandomAccessFile(file("b").toFile(), "rw")) {
      stranger.setLength(length);
    }
    overwrite(file("b"), dataAt);

    assertRefused(home, file("b").toString(), "not Spillway's", "spillway.flash.format=true");
    assertThat(file("b")).hasSize(length);
    assertThat(file("a")).isEmptyFile();

    fill(home.with("flash.format=true"), 1);
    assertThat(hits(home.with("flash.format=true"), 1)).isEqualTo(KEYS);
  }

  @Test
  void open_aPathThatWasSignedBehindItsLabel_isRefused() throws IOException {
    fill(home, 1);
    overwrite(file("c"), 4096); // where a RAID superblock goes
    var before = home.fingerprint();

    assertRefused(home, file("c").toString(), "not Spillway's");
    assertThat(home.fingerprint()).isEqualTo(before);
  }

  @Test
  void open_pathsInUse_isRefused_andTheHolderKeepsItsLock() throws Exception {
    try (CacheManager holder = home.open()) {
      Sample.fill(Home.cache(holder, "test"), KEYS, 1);
      assertRefused(elsewhere(), file("a").toString(), "in use by a manager in this process");
      try (var child = new ChildJvm(Opener.class, elsewhere())) {
        assertThat(child.awaitExit()).isNotZero();
        assertThat(child.transcript()).contains("in use by a manager in another process");
      }
    }
    assertThat(hits(home, 1)).isEqualTo(KEYS);
  }

  @Test
  void open_oneFileUnderTwoNames_isRefused() throws IOException {
    Files.createLink(file("b"), Files.createFile(file("a")));
    assertRefused(home, file("b").toString(), "named twice");
  }

  @Test
  void settings_thatCannotWork_areRefused() {
    assertRefused(home.with(paths("a", "x/../a")), "a path is named twice");
    assertRefused(home.with(paths("cache/spillway.journal")), "are taken");
    assertRefused(home.with("flash.stripe-size=5KB"), "multiple of 4KB");
    assertRefused(home.with("flash.max-write-size=1000"), "multiple of 4KB");
    assertRefused(home.with("flash.paths="), "stripe-size", "needs spillway.flash.paths");
    assertRefused(Home.in(scratch).with("flash.format=true"), "needs spillway.flash.paths");
  }

  static void fill(Home home, long version) {
    home.run(cache -> Sample.fill(cache, KEYS, version));
  }

  static int hits(Home home, long version) {
    try (CacheManager manager = home.open()) {
      return Sample.hits(Home.cache(manager, "test"), KEYS, version);
    }
  }

  static void assertWarm(Home home, long version) {
    assertThat(hits(home, version)).isEqualTo(KEYS);
  }

  static void assertRefused(Home home, String... words) {
    assertThatThrownBy(home::open)
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(words);
  }

  /** It says why in one line, and persists again from then on. */
  private void assertStartsEmpty(Home changed, String reason) {
    assertThat(hits(changed, 1)).isZero();
    fill(changed, 2);
    assertWarm(changed, 2);
    assertThat(logged.warnings()).singleElement().asString().contains("start empty", reason);
  }

  private Home elsewhere() {
    return new Home(scratch.resolve("other"), home.settings())
        .with("directory=" + scratch.resolve("other"));
  }

  private Path file(String name) {
    return scratch.resolve(name);
  }

  private String paths(String... names) {
    return Stream.of(names)
        .map(name -> file(name).toString())
        .collect(joining(", ", "flash.paths=", ""));
  }

  private static void overwrite(Path path, long offset) throws IOException {
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      file.seek(offset);
      file.write('x');
    }
  }

  static final class Opener implements ChildJvm.Program {
    @Override
    public void run(Home home) {
      home.open().close();
    }
  }
}
