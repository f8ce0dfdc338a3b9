package io.spillway.bench.workload;

import io.spillway.bench.contender.Contender;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.concurrent.atomic.LongAdder;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.cfg.Configuration;

/** A {@code find} of a read-write entity in a new session, over H2 in memory. */
final class HibernateOrders implements FrameworkHit.Application {
  private final LongAdder statements = new LongAdder();
  private final SessionFactory factory;

  HibernateOrders(javax.cache.Cache<?, ?> region, int rows) {
    var configuration =
        new Configuration()
            .addAnnotatedClass(Purchase.class)
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:bench")
            .setProperty("hibernate.hbm2ddl.auto", "create-only")
            .setProperty("hibernate.cache.region.factory_class", "jcache")
            .setProperty("hibernate.javax.cache.missing_cache_strategy", "fail")
            .setStatementInspector(
                sql -> {
                  statements.increment();
                  return sql;
                });
    configuration
        .getProperties()
        .put("hibernate.javax.cache.cache_manager", region.getCacheManager());
    factory = configuration.buildSessionFactory();
    factory.inTransaction(
        session -> {
          for (int id = 0; id < rows; id++) {
            session.persist(new Purchase(new Order(id)));
          }
        });
  }

  @Override
  public long find(long id) {
    try (Session session = factory.openSession()) {
      return session.find(Purchase.class, id).number;
    }
  }

  @Override
  public long misses() {
    return statements.sum();
  }

  @Override
  public void close() {
    factory.close();
  }

  @Entity(name = "Purchase")
  @Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = Contender.CACHE)
  static class Purchase {
    @Id long id;

    /** The id again. Hibernate takes the id from the key, so only this shows a wrong value. */
    long number;

    String customer = "";
    BigDecimal total = BigDecimal.ZERO;
    Instant placed = Instant.EPOCH;

    Purchase() {}

    Purchase(Order order) {
      id = order.id;
      number = order.id;
      customer = order.customer;
      total = order.total;
      placed = order.placed;
    }
  }
}
