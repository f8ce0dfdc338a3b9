package library;

import static org.awaitility.Awaitility.await;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayCachingProvider;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import javax.cache.CacheManager;
import library.Model.Named;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cache.jcache.internal.JCacheRegionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.engine.spi.SessionFactoryImplementor;

/** Hibernate over an empty H2 database of its own, with Spillway as its second-level cache. */
final class Database implements AutoCloseable {
  static final String QUERIES = "default-query-results-region";

  final SessionFactory factory;
  final CacheManager manager;

  /** Hands Hibernate a manager with these settings, each written as {@code key=value}. */
  static Database with(String... settings) {
    var properties = new Properties();
    properties.put("spillway.defaults.statistics", "true");
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      properties.put("spillway." + parts[0], parts[1]);
    }
    CacheManager manager = new SpillwayCachingProvider().getCacheManager(null, null, properties);
    return new Database(Map.of("hibernate.javax.cache.cache_manager", manager));
  }

  /** Leaves it to Hibernate to open the manager. */
  static Database opening(Map<String, String> hibernateProperties) {
    Map<String, Object> properties = new HashMap<>(hibernateProperties);
    properties.put("hibernate.javax.cache.provider", SpillwayCachingProvider.class.getName());
    return new Database(properties);
  }

  Database(Map<String, Object> properties) {
    var configuration =
        new Configuration()
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:" + UUID.randomUUID())
            .setProperty("hibernate.hbm2ddl.auto", "create-only")
            .setProperty("hibernate.generate_statistics", "true")
            .setProperty("hibernate.cache.use_query_cache", "true")
            .setProperty("hibernate.cache.region.factory_class", "jcache");
    configuration.getProperties().putAll(properties);
    Model.ENTITIES.forEach(configuration::addAnnotatedClass);
    factory = configuration.buildSessionFactory();
    var regions = factory.unwrap(SessionFactoryImplementor.class).getCache().getRegionFactory();
    manager = ((JCacheRegionFactory) regions).getCacheManager();
  }

  @SuppressWarnings("unchecked")
  SpillwayCache<Object, Object> region(String name) {
    return manager.getCache(name).unwrap(SpillwayCache.class);
  }

  void write(Consumer<Session> work) {
    factory.inTransaction(work);
  }

  <T> T read(Function<Session, T> work) {
    return factory.fromTransaction(work);
  }

  /** Saves rows with the ids from 0, each named "old". */
  void insert(Class<? extends Named> type, int rows) {
    write(session -> LongStream.range(0, rows).forEach(id -> session.persist(create(type, id))));
  }

  private static Named create(Class<? extends Named> type, long id) {
    try {
      Named row = type.getConstructor().newInstance();
      row.id = id;
      row.name = "old";
      row.tags().add("tag " + id);
      return row;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  String name(Class<? extends Named> type, long id) {
    return read(session -> session.find(type, id).name);
  }

  long statementsIn(Runnable work) {
    long before = factory.getStatistics().getPrepareStatementCount();
    work.run();
    return factory.getStatistics().getPrepareStatementCount() - before;
  }

  long flashHits(String region) {
    return region(region).statistics().flash().hits();
  }

  /** Crowds a heap tier of one entry, and waits until flash has all the others. */
  void spill(String... regions) {
    for (String name : regions) {
      SpillwayCache<Object, Object> cache = region(name);
      for (int i = 0; i < 20; i++) {
        cache.put(UUID.randomUUID().toString(), "");
      }
      long entries = StreamSupport.stream(cache.spliterator(), false).count();
      await()
          .pollInterval(Duration.ofMillis(5))
          .until(() -> cache.statistics().flash().entries() >= entries - 1);
    }
  }

  @Override
  public void close() {
    factory.close();
  }
}
