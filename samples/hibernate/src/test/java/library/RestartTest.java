package library;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import library.Model.Member;
import library.Model.Shelf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each run has an empty database, so whatever it finds comes from the run before. */
class RestartTest {
  @TempDir Path directory;

  @Test
  void persistentByDefaultOrByPattern_keepsNoRegion() {
    String[] settings = {"defaults.persistent=true", "caches.Mem*.persistent=true"};
    fill(settings);
    try (Database db = open(settings)) {
      assertThat(db.manager.getCacheNames())
          .contains("Member", "Member.tags", "Shelf", Database.QUERIES)
          .allSatisfy(name -> assertThat(db.region(name)).as(name).isEmpty());
    }
  }

  @Test
  void namedRegion_isKept_butQueryResultsNever() {
    String[] settings = {
      "defaults.persistent=true",
      "caches.Member.persistent=true",
      "caches." + Database.QUERIES + ".persistent=true"
    };
    fill(settings);
    try (Database db = open(settings)) {
      assertThat(db.statementsIn(() -> assertThat(db.name(Member.class, 1)).isEqualTo("old")))
          .isZero();
      assertThat(db.region("Shelf")).isEmpty();
      assertThat(db.region(Database.QUERIES)).isEmpty();
      assertThat(members(db)).isZero();
    }
  }

  @Test
  void region_thatIsNoLongerNamed_startsEmpty() {
    fill("caches.Member.persistent=true");

    try (Database db = open("defaults.persistent=true")) {
      assertThat(db.region("Member")).isEmpty();
    }
  }

  private void fill(String... settings) {
    try (Database db = open(settings)) {
      db.insert(Member.class, 3);
      db.insert(Shelf.class, 3);
      db.read(session -> session.find(Member.class, 1L).tags().size());
      db.name(Shelf.class, 1);
      assertThat(members(db)).isEqualTo(3);
    }
  }

  private static long members(Database db) {
    return db.read(
        session ->
            session
                .createQuery("select count(*) from Member", Long.class)
                .setCacheable(true)
                .getSingleResult());
  }

  private Database open(String... settings) {
    Stream<String> common =
        Stream.of("directory=" + directory, "flash.size=16MB", "defaults.heap.entries=1");
    return Database.with(Stream.concat(common, Stream.of(settings)).toArray(String[]::new));
  }
}
