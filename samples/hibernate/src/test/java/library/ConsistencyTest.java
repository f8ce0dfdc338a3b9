package library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.StreamSupport;
import library.Model.Genre;
import library.Model.Member;
import library.Model.Shelf;
import org.hibernate.Session;
import org.hibernate.cache.spi.access.SoftLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The entries whose loss would make Hibernate serve an old row. */
class ConsistencyTest {
  private static final int THREADS = 4;
  private static final int ROWS = 16;

  @ParameterizedTest
  @ValueSource(strings = {"flash.size=0", "flash.size=64MB"})
  void softLocks_inATinyHeap_keepReadersFromCachingTheOldRow(String flash) {
    try (var db = Database.with("defaults.heap.entries=1", flash);
        Session writer = db.factory.openSession()) {
      db.insert(Member.class, 200);
      lock(writer, 5);

      for (long id = 199; id >= 0; id--) {
        assertThat(db.name(Member.class, id)).isEqualTo("old");
      }

      assertThat(softLocks(db)).isEqualTo(5);
      assertThat(db.region("Member").statistics().heap().entries()).isLessThan(10);
      writer.getTransaction().commit();
      for (long id = 0; id < 5; id++) {
        assertThat(db.name(Member.class, id)).isEqualTo("new");
      }
    }
  }

  @Test
  void softLock_outlivesAShorterTtl() {
    try (var db = Database.with("defaults.ttl=20ms", "flash.size=0");
        Session writer = db.factory.openSession()) {
      db.insert(Member.class, 1);
      lock(writer, 1);

      awaitTtl(db, "Member");

      assertThat(softLocks(db)).isOne();
      writer.getTransaction().rollback();
    }
  }

  @Test
  void query_withATinyDefaultSizeAndTtl_seesAnUpdateToItsTable() {
    try (var db =
        Database.with(
            "flash.size=0",
            "defaults.heap.entries=1",
            "defaults.ttl=20ms",
            "caches." + Database.QUERIES + ".ttl=none")) {
      db.insert(Member.class, 1);
      assertThat(names(db)).containsExactly("old");
      assertThat(db.statementsIn(() -> names(db))).isZero();

      db.write(session -> session.find(Member.class, 0L).name = "new");
      db.insert(Genre.class, 1);
      db.insert(Shelf.class, 1);
      awaitTtl(db, "Shelf");

      assertThat(names(db)).containsExactly("new");
    }
  }

  /** Each thread updates its own rows, and reads anyone's: never older than the last commit. */
  @Test
  void concurrentUpdates_overFlash_showNoStaleRow() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try (var db = Database.with("defaults.heap.entries=2", "flash.size=64MB")) {
      db.insert(Member.class, ROWS);
      db.write(s -> s.createMutationQuery("update Member set name = '0'").executeUpdate());
      var committed = new AtomicIntegerArray(ROWS);
      List<Callable<Void>> tasks = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        int thread = i;
        tasks.add(Executors.callable(() -> updateAndRead(db, thread, committed), null));
      }
      for (Future<Void> task : threads.invokeAll(tasks)) {
        task.get();
      }

      for (int id = 0; id < ROWS; id++) {
        assertThat(db.name(Member.class, id)).isEqualTo(Integer.toString(committed.get(id)));
      }
      assertThat(db.flashHits("Member")).isGreaterThan(500);
    } finally {
      threads.shutdownNow();
    }
  }

  private static void updateAndRead(Database db, int thread, AtomicIntegerArray committed) {
    var random = new Random(thread);
    for (int step = 1; step <= 400; step++) {
      int own = random.nextInt(ROWS / THREADS) * THREADS + thread;
      String name = Integer.toString(step);
      db.write(session -> session.find(Member.class, (long) own).name = name);
      committed.set(own, step);
      for (int read = 0; read < 4; read++) {
        int id = random.nextInt(ROWS);
        int atLeast = committed.get(id);
        assertThat(Integer.parseInt(db.name(Member.class, id))).isGreaterThanOrEqualTo(atLeast);
      }
    }
  }

  /** Updates the first rows, and leaves the transaction open. */
  private static void lock(Session writer, int rows) {
    writer.beginTransaction();
    for (long id = 0; id < rows; id++) {
      writer.find(Member.class, id).name = "new";
    }
    writer.flush();
  }

  private static long softLocks(Database db) {
    return StreamSupport.stream(db.region("Member").spliterator(), false)
        .filter(entry -> entry.getValue() instanceof SoftLock)
        .count();
  }

  private static void awaitTtl(Database db, String region) {
    db.region(region).put("witness", "");
    await()
        .pollInterval(Duration.ofMillis(30))
        .until(() -> !db.region(region).containsKey("witness"));
  }

  private static List<String> names(Database db) {
    return db.read(
        session ->
            session
                .createSelectionQuery("select name from Member", String.class)
                .setCacheable(true)
                .getResultList());
  }
}
