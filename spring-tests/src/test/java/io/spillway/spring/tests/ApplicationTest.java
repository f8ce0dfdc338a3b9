package io.spillway.spring.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.spillway.SpillwayCache;
import io.spillway.SpillwayCacheManager;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import packaged.Book;
import packaged.PackagedApplication;

/** A whole application with JPA and the actuator, in which Boot finds the starter by itself. */
class ApplicationTest {
  private static final int BOOKS = 200;

  @TempDir Path temp;

  @Test
  void hibernateAndSpring_shareOneMeteredManager() {
    SpillwayCacheManager manager;
    try (var context =
        SpringApplication.run(
            PackagedApplication.class,
            "--spring.cache.cache-names=prices",
            "--spring.jpa.properties.hibernate.generate_statistics=true",
            "--spillway.caches.packaged.*.heap.entries=4")) {
      manager = context.getBean(SpillwayCacheManager.class);
      var sessions = context.getBean(EntityManagerFactory.class).unwrap(SessionFactory.class);
      readBooksBackFromFlash(sessions, Contexts.cache(context, Book.class.getName()));
      checkMeters(context);
      assertThat(Line.flashHealth(context)).isEqualTo("UP working");

      sessions.close();
      assertThat(Contexts.cache(context, "later").get("a")).isEqualTo(1);
    }
    assertThat(manager.isClosed()).isTrue();
  }

  private static void readBooksBackFromFlash(SessionFactory sessions, SpillwayCache<?, ?> region) {
    sessions.inTransaction(
        session -> {
          for (int id = 0; id < BOOKS; id++) {
            var book = new Book();
            book.id = id;
            book.title = "title " + id;
            session.persist(book);
          }
        });
    await().until(() -> region.statistics().flash().entries() >= BOOKS - 4);
    sessions.getStatistics().clear();
    sessions.inSession(
        session -> {
          for (long id = 0; id < BOOKS; id++) {
            assertThat(session.find(Book.class, id).title).isEqualTo("title " + id);
          }
        });
    assertThat(sessions.getStatistics().getPrepareStatementCount()).isZero();
  }

  private static void checkMeters(ApplicationContext context) {
    var meters = context.getBean(MeterRegistry.class);
    var later = Contexts.cache(context, "later");
    later.put("a", 1);
    later.get("a");
    var hits = meters.get("cache.gets").tags("result", "hit", "cache.manager", "cacheManager");
    assertThat(hits.tags("cache", "later", "name", "later").functionCounter().count()).isOne();
    assertThat(meters.get("cache.size").tag("cache", "later").gauge().value()).isOne();
    assertThat(meters.get("cache.puts").tag("cache", "prices").meters()).hasSize(1);
    var fromFlash = meters.get("cache.tier.hits").tags("cache", "packaged.Book", "tier", "flash");
    assertThat(fromFlash.functionCounter().count()).isGreaterThan(BOOKS / 2.0);
    assertThat(meters.get("spillway.flash.used").tag("pair", "default").gauge().value())
        .isPositive();

    assertThat(Manual.snippet("Meters", "text").lines().map(line -> line.split(" ", 2)[0]))
        .containsExactlyInAnyOrderElementsOf(
            meters.getMeters().stream()
                .map(meter -> meter.getId().getName())
                .filter(name -> name.matches("(cache|spillway)\\..*"))
                .distinct()
                .toList());
  }

  @Test
  void failedFlash_isReported_andTheApplicationStaysUp() throws IOException {
    Path directory = temp.resolve("flash");
    try (var context =
        SpringApplication.run(
            PackagedApplication.class,
            "--spring.main.lazy-initialization=true",
            "--management.health.diskspace.enabled=false",
            "--management.endpoint.health.cache.time-to-live=0",
            "--spillway.directory=" + directory,
            "--spillway.defaults.heap.entries=1")) {
      var cache = Contexts.cache(context, "pages");
      Files.delete(directory); // the flash file is made at the first spill
      Files.createFile(directory);
      spillUntil(cache, context, "DEGRADED failing");
      assertThat(Line.applicationHealth(context)).isEqualTo("UP");
      var meters = context.getBean(MeterRegistry.class);
      assertThat(meters.get("spillway.flash.failing").gauge().value()).isOne();

      Files.delete(directory);
      Files.createDirectory(directory);
      spillUntil(cache, context, "UP working");
    }
  }

  private static void spillUntil(
      SpillwayCache<Object, Object> cache, ApplicationContext context, String health) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(
            () -> {
              cache.put(System.nanoTime(), new byte[300_000]);
              assertThat(Line.flashHealth(context)).isEqualTo(health);
            });
  }

  @Test
  void jpaTestSlice_getsTheContextsOwnManager() {
    new ApplicationContextRunner()
        .withPropertyValues("spillway.defaults.heap.entries=4")
        .withUserConfiguration(Slice.class)
        .run(
            context ->
                assertThat(context.getBean(SpillwayCacheManager.class).getCacheNames())
                    .contains(Book.class.getName()));
  }

  @Test
  void hibernate_askedForAnotherProviderOrFile_isLeftAlone() {
    for (String provider : List.of(Contexts.CAFFEINE, Contexts.OURS)) {
      String prefix = "spring.jpa.properties.hibernate.javax.cache.";
      String file =
          provider.equals(Contexts.OURS) ? "config/for-hibernate.properties" : "reference.conf";
      new ApplicationContextRunner()
          .withPropertyValues(
              "spring.cache.jcache.config=classpath:config/for-spring.properties",
              prefix + "provider=" + provider,
              prefix + "uri=" + file)
          .withUserConfiguration(Slice.class)
          .run(
              context ->
                  assertThat(context.getBean(SpillwayCacheManager.class).getCacheNames())
                      .isEmpty());
    }
  }

  @AutoConfigurationPackage(basePackageClasses = Book.class)
  @Import(Line.JpaSlice.class)
  static class Slice {}
}
