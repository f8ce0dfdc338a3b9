package library;

import static library.Database.QUERIES;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import library.Model.Binding;
import library.Model.Edition;
import library.Model.Genre;
import library.Model.Loan;
import library.Model.LoanId;
import library.Model.Member;
import library.Model.Named;
import library.Model.Shelf;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of region, with a heap tier of one entry. */
class FlashTest {
  private static final int ROWS = 20;

  private final Database db = Database.with("defaults.heap.entries=1", "flash.size=64MB");

  @AfterEach
  void close() {
    db.close();
  }

  @ParameterizedTest
  @ValueSource(classes = {Genre.class, Shelf.class, Member.class})
  void entitiesAndCollections_afterSpill_needNoSql(Class<? extends Named> type) {
    db.insert(type, ROWS);
    Runnable readAll = () -> assertRows(type, "old", Set.of());
    readAll.run();
    String region = type.getSimpleName();

    assertServedFromFlash(readAll, ROWS, region, region + ".tags");
  }

  @ParameterizedTest
  @ValueSource(classes = {Shelf.class, Member.class})
  void update_ofSpilledRows_isSeen(Class<? extends Named> type) {
    String[] regions = {type.getSimpleName(), type.getSimpleName() + ".tags"};
    db.insert(type, ROWS);
    assertRows(type, "old", Set.of());
    db.spill(regions);

    db.write(
        session ->
            ids()
                .mapToObj(id -> session.find(type, id))
                .forEach(
                    row -> {
                      row.name = "new";
                      row.tags().add("added");
                    }));

    Runnable readAll = () -> assertRows(type, "new", Set.of("added"));
    readAll.run();
    assertServedFromFlash(readAll, ROWS, regions);
  }

  @ParameterizedTest
  @ValueSource(classes = {Genre.class, Shelf.class, Member.class})
  void delete_ofASpilledRow_isSeen(Class<? extends Named> type) {
    db.insert(type, ROWS);
    assertRows(type, "old", Set.of());
    db.spill(type.getSimpleName());

    db.write(session -> session.remove(session.find(type, 3L)));

    assertThat(db.<Named>read(session -> session.find(type, 3L))).isNull();
  }

  @Test
  void bulkUpdate_ofSpilledRows_isSeen() {
    db.insert(Member.class, ROWS);
    db.spill("Member");

    db.write(
        session -> session.createMutationQuery("update Member set name = 'new'").executeUpdate());

    assertRows(Member.class, "new", Set.of());
  }

  @Test
  void compositeId_afterSpill_needsNoSqlAndSeesAnUpdate() {
    db.write(
        session ->
            ids()
                .forEach(
                    id -> {
                      var loan = new Loan();
                      loan.id = new LoanId("north", id);
                      session.persist(loan);
                    }));

    assertServedFromFlash(() -> assertThat(renewals()).containsOnly(0), ROWS, "Loan");
    db.write(s -> ids().forEach(id -> s.find(Loan.class, new LoanId("north", id)).renewals++));
    assertServedFromFlash(() -> assertThat(renewals()).containsOnly(1), ROWS, "Loan");
  }

  @Test
  @SuppressWarnings({"deprecation", "removal"}) // the one way that both Hibernate 6 and 7 have
  void naturalId_withAnEnum_afterSpill_needsNoSql() {
    insertEditions();
    Runnable readAll =
        () -> {
          for (long id = 0; id < ROWS; id++) {
            Map<String, Object> key = Map.of("isbn", "isbn " + id / 2, "binding", binding(id));
            Edition found =
                db.read(session -> session.byNaturalId(Edition.class).using(key).load());
            assertThat(found.id).isEqualTo(id);
          }
        };
    readAll.run();

    assertServedFromFlash(readAll, ROWS, "Edition.natural", "Edition");
  }

  @Test
  void pagedQuery_withAnEnum_afterSpill_needsNoSqlUntilItsTableChanges() {
    insertEditions();
    Runnable readAll =
        () -> {
          assertThat(page(Binding.PAPER, 0)).containsExactly(0L, 2L, 4L);
          assertThat(page(Binding.PAPER, 3)).containsExactly(6L, 8L, 10L);
          assertThat(page(Binding.PAPER, 6)).containsExactly(12L, 14L, 16L);
          assertThat(page(Binding.CLOTH, 3)).containsExactly(7L, 9L, 11L);
        };
    readAll.run();

    assertServedFromFlash(readAll, 4, QUERIES);
    db.write(session -> session.remove(session.find(Edition.class, 2L)));
    assertThat(page(Binding.PAPER, 0)).containsExactly(0L, 4L, 6L);
  }

  private void assertServedFromFlash(Runnable reads, int entries, String... regions) {
    db.spill(regions);
    long[] before = List.of(regions).stream().mapToLong(db::flashHits).toArray();
    assertThat(db.statementsIn(reads)).as("SQL statements").isZero();
    for (int i = 0; i < regions.length; i++) {
      assertThat(db.flashHits(regions[i]) - before[i])
          .as("flash hits in " + regions[i])
          .isGreaterThanOrEqualTo(entries - 1); // the heap holds one
    }
  }

  private void assertRows(Class<? extends Named> type, String name, Set<String> extraTags) {
    db.write(
        session -> {
          for (long id = 0; id < ROWS; id++) {
            Named row = session.find(type, id);
            assertThat(row.name).isEqualTo(name);
            assertThat(row.tags()).contains("tag " + id).hasSize(1 + extraTags.size());
            assertThat(row.tags().containsAll(extraTags)).isTrue();
          }
        });
  }

  private List<Integer> renewals() {
    return db.read(
        s -> ids().mapToObj(id -> s.find(Loan.class, new LoanId("north", id)).renewals).toList());
  }

  private void insertEditions() {
    db.write(
        session -> {
          for (long id = 0; id < ROWS; id++) {
            var edition = new Edition();
            edition.id = id;
            edition.isbn = "isbn " + id / 2;
            edition.binding = binding(id);
            session.persist(edition);
          }
        });
  }

  private List<Long> page(Binding binding, int first) {
    return db.read(
        session ->
            session
                .createSelectionQuery("from Edition where binding = :b order by id", Edition.class)
                .setParameter("b", binding)
                .setFirstResult(first)
                .setMaxResults(3)
                .setCacheable(true)
                .getResultList()
                .stream()
                .map(edition -> edition.id)
                .toList());
  }

  private static Binding binding(long id) {
    return id % 2 == 0 ? Binding.PAPER : Binding.CLOTH;
  }

  private static LongStream ids() {
    return LongStream.range(0, ROWS);
  }
}
