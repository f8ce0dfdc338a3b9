package library;

import io.spillway.CacheStatistics;
import io.spillway.SpillwayCache;
import jakarta.persistence.Persistence;
import javax.cache.CacheManager;
import org.hibernate.SessionFactory;
import org.hibernate.cache.jcache.internal.JCacheRegionFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;

/** Saves more books than the heap tier holds, and finds them all again without SQL. */
public final class Library {
  private static final int BOOKS = 5_000;

  /** Where the books came from. */
  record Report(long found, long fromHeap, long fromFlash, long statements) {}

  private Library() {}

  public static void main(String[] args) {
    Report report = run();
    System.out.printf(
        "Found %,d books: %,d on the heap and %,d on flash, with %,d SQL statements%n",
        report.found, report.fromHeap, report.fromFlash, report.statements);
  }

  static Report run() {
    try (SessionFactory factory =
        Persistence.createEntityManagerFactory("library").unwrap(SessionFactory.class)) {
      factory.inTransaction(
          session -> {
            for (long id = 0; id < BOOKS; id++) {
              session.persist(new Book(id, "Volume " + id));
            }
          });
      factory.getStatistics().clear();

      long found = 0;
      try (var session = factory.openSession()) {
        for (long id = 0; id < BOOKS; id++) {
          found += session.find(Book.class, id).getTitle().equals("Volume " + id) ? 1 : 0;
        }
      }

      CacheStatistics books = statistics(factory, "library.Book");
      long statements = factory.getStatistics().getPrepareStatementCount();
      return new Report(found, books.heap().hits(), books.flash().hits(), statements);
    }
  }

  private static CacheStatistics statistics(SessionFactory factory, String region) {
    var regions = factory.unwrap(SessionFactoryImplementor.class).getCache().getRegionFactory();
    CacheManager manager = ((JCacheRegionFactory) regions).getCacheManager();
    return manager.getCache(region).unwrap(SpillwayCache.class).statistics();
  }
}
