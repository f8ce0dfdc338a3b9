package library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import library.Model.Genre;
import library.Model.Member;
import library.Model.Shelf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hibernate opens the manager itself, with a second provider on the class path. */
class StartUpTest {
  private static final String SETTINGS = "hibernate.javax.cache.uri";

  @TempDir Path directory;

  @Test
  void noSettings_pinsTheTimestampsWhateverTheirPrefix() {
    CacheManager manager;
    try (var db = Database.opening(Map.of("hibernate.cache.region_prefix", "city"))) {
      manager = db.manager;
      assertThat(configuration(db, "city.default-update-timestamps-region").getPinned())
          .contains(true);
      assertThat(configuration(db, "city.default-query-results-region").getPinned())
          .contains(false);
    }
    assertThat(manager.isClosed()).isTrue();
  }

  @Test
  void noSettings_heapHit_copiesNeitherKeyNorEntry() {
    try (var db = Database.opening(Map.of())) {
      for (var type : List.of(Genre.class, Shelf.class, Member.class)) {
        db.insert(type, 1);
        db.write(session -> assertThat(session.find(type, 0L).tags()).hasSize(1));
        for (String name : new String[] {type.getSimpleName(), type.getSimpleName() + ".tags"}) {
          assertThat(configuration(db, name).isStoreByValue()).isTrue();
          Cache.Entry<Object, Object> entry = db.region(name).iterator().next();
          assertThat(db.region(name).get(entry.getKey())).isSameAs(entry.getValue());
          assertThat(db.region(name).iterator().next().getKey()).isSameAs(entry.getKey());
        }
      }
    }
  }

  @Test
  void noSettings_boundsTheHeapAndSpillsTheRest() {
    try (var db = Database.opening(Map.of())) {
      db.insert(Member.class, 10_200);
      SpillwayCache<Object, Object> members = db.region("Member");
      assertThat(members.statistics().heap().entries()).isLessThanOrEqualTo(10_000);
      assertThat(members).hasSize(10_200);
    }
  }

  @Test
  void settingsFile_insideAJar_applies() throws IOException {
    Path jar = directory.resolve("application.jar");
    try (var out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("config/cache.properties"));
      out.write("spillway.caches.Member.heap.entries=7".getBytes(UTF_8));
    }
    String uri = "jar:" + jar.toUri() + "!/config/cache.properties";
    try (var db = Database.opening(Map.of(SETTINGS, uri))) {
      assertThat(configuration(db, "Member").getHeapEntries()).hasValue(7);
    }
  }

  @Test
  void settingsFile_missing_isAnError() {
    String uri = directory.resolve("gone.properties").toUri().toString();
    assertThatThrownBy(() -> Database.opening(Map.of(SETTINGS, uri)))
        .hasStackTraceContaining("Cannot read the settings file")
        .hasStackTraceContaining("gone.properties");
  }

  @Test
  void ehcacheXml_servesEntitiesFromItsDisk() throws IOException {
    String xml =
        """
        <config xmlns="http://www.ehcache.org/v3" xmlns:jsr107="http://www.ehcache.org/v3/jsr107">
          <service><jsr107:defaults enable-statistics="true"/></service>
          <cache alias="Member">
            <resources><heap>1</heap><disk unit="MB">10</disk></resources>
          </cache>
          <cache alias="default-update-timestamps-region"><heap>1</heap></cache>
        </config>
        """;
    Path file = Files.writeString(directory.resolve("ehcache.xml"), xml);
    try (var db = Database.opening(Map.of(SETTINGS, file.toUri().toString()))) {
      db.insert(Member.class, 5);
      db.spill("Member");
      assertThat(
              db.statementsIn(
                  () -> LongStream.range(0, 5).forEach(id -> db.name(Member.class, id))))
          .isZero();
      assertThat(db.flashHits("Member")).isGreaterThanOrEqualTo(4);
    }
  }

  @Test
  void twoProviders_neitherNamed_isAnError() {
    assertThatThrownBy(() -> new Database(Map.of()))
        .hasStackTraceContaining("Multiple CachingProviders");
  }

  @SuppressWarnings("unchecked")
  private static SpillwayConfiguration<Object, Object> configuration(Database db, String region) {
    return db.region(region).getConfiguration(SpillwayConfiguration.class);
  }
}
