package packaged;

import io.spillway.SpillwayConfiguration;
import jakarta.persistence.EntityManagerFactory;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.hibernate.cache.jcache.internal.JCacheRegionFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;

/** Prints the heap bounds that Spring's cache and Hibernate's were given. */
@SpringBootApplication
@EnableCaching
public class PackagedApplication {
  public static void main(String[] args) {
    try (var context = SpringApplication.run(PackagedApplication.class, args)) {
      print("spring", context.getBean(CacheManager.class).getCache("prices"));
      var sessions =
          context.getBean(EntityManagerFactory.class).unwrap(SessionFactoryImplementor.class);
      var regions = (JCacheRegionFactory) sessions.getCache().getRegionFactory();
      print("hibernate", regions.getCacheManager().getCache(Book.class.getName()));
    }
  }

  @SuppressWarnings("unchecked")
  private static void print(String owner, Cache<Object, Object> cache) {
    SpillwayConfiguration<?, ?> config = cache.getConfiguration(SpillwayConfiguration.class);
    System.out.println(owner + " heap.entries=" + config.getHeapEntries().orElse(0));
  }
}
