package shop;

import io.spillway.CacheStatistics;
import io.spillway.SpillwayCache;
import io.spillway.SpillwayCacheManager;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;

/** Asks twice for twenty times as many products as the heap tier holds. */
@SpringBootApplication
@EnableCaching
public class ShopApplication {
  private static final int PRODUCTS = 2_000;

  public static void main(String[] args) {
    SpringApplication.run(ShopApplication.class, args).close();
  }

  @Bean
  CommandLineRunner browse(Products products, SpillwayCacheManager caches) {
    return args -> {
      for (int pass = 1; pass <= 2; pass++) {
        int before = products.lookups();
        for (int id = 0; id < PRODUCTS; id++) {
          products.find(id);
        }
        CacheStatistics cache =
            caches.getCache("products").unwrap(SpillwayCache.class).statistics();
        System.out.printf(
            "Pass %s: %s looked up, %s from the heap, %s from flash%n",
            pass, products.lookups() - before, cache.heap().hits(), cache.flash().hits());
      }
    };
  }
}
