package quickstart;

import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;

public class Example {
  public static void main(String[] args) {
    try (CacheManager manager = Caching.getCachingProvider().getCacheManager()) {
      Cache<Integer, String> pages = manager.createCache("pages", new MutableConfiguration<>());
      for (int i = 0; i < 100_000; i++) {
        pages.put(i, "page " + i); // 10,000 stay on the heap, and the rest spill to a file
      }
      System.out.println(pages.get(42)); // page 42
    }
  }
}
