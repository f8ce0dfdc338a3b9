package io.spillway.bench.workload;

import io.spillway.bench.contender.Contender;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** A {@code @Cacheable} method behind Spring's own JCache adapter. */
final class CacheableOrders implements FrameworkHit.Application {
  private final LongAdder misses = new LongAdder();
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();
  private final CacheManager manager;
  private final Service service;

  CacheableOrders(Cache<?, ?> cache) {
    this.manager = cache.getCacheManager();
    context.registerBean(JCacheCacheManager.class, () -> new JCacheCacheManager(manager));
    context.registerBean(Caching.class, Caching::new);
    context.registerBean(Service.class, () -> new Service(misses));
    context.refresh();
    this.service = context.getBean(Service.class);
  }

  @Override
  public long find(long id) {
    return service.order(id).id;
  }

  @Override
  public long misses() {
    return misses.sum();
  }

  @Override
  public void close() {
    context.close();
    manager.close();
  }

  @EnableCaching
  static class Caching {}

  static class Service {
    private final LongAdder calls;

    Service(LongAdder calls) {
      this.calls = calls;
    }

    @Cacheable(Contender.CACHE)
    public Order order(long id) {
      calls.increment();
      return new Order(id);
    }
  }
}
