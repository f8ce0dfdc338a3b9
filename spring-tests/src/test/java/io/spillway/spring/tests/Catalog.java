package io.spillway.spring.tests;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import javax.cache.annotation.CacheRemove;
import javax.cache.annotation.CacheResult;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A method for each way of caching. All use one cache, and count their calls together. */
public class Catalog {
  static final String CACHE = "catalog";

  private final AtomicInteger calls = new AtomicInteger();

  public int calls() {
    return calls.get();
  }

  @Cacheable(CACHE)
  public String nothing(String key) {
    return counted(null);
  }

  @Cacheable(CACHE)
  public Optional<String> empty(String key) {
    return counted(Optional.empty());
  }

  @Cacheable(CACHE)
  public String join(String first, Thread.State second, int third) {
    return counted(first + second + third);
  }

  @Cacheable(cacheNames = CACHE, key = "#p0", sync = true)
  public Object once(Object key, Callable<?> body) throws Exception {
    return counted(body).call();
  }

  @Cacheable(CACHE)
  public String broken(IOException failure) throws IOException {
    throw failure;
  }

  @CachePut(cacheNames = CACHE, key = "#p0")
  public String put(Object key, String value) {
    return value;
  }

  @CacheEvict(CACHE)
  public void evict(Object key) {}

  @CacheEvict(cacheNames = CACHE, allEntries = true)
  public void evictAll() {}

  @CacheResult(cacheName = CACHE)
  public String standard(String key) {
    return counted(key + "!");
  }

  @CacheRemove(cacheName = CACHE)
  public void removeStandard(String key) {}

  @Cacheable(cacheNames = CACHE, key = "#p0")
  public CompletableFuture<String> future(String key, String value) {
    return counted(CompletableFuture.completedFuture(value));
  }

  @Cacheable(cacheNames = CACHE, key = "#p0", sync = true)
  public CompletableFuture<String> futureOnce(
      String key, Supplier<CompletableFuture<String>> body) {
    return counted(body).get();
  }

  @Cacheable(CACHE)
  public Mono<String> mono(String key) {
    return Mono.fromSupplier(() -> counted(key + "!"));
  }

  @Cacheable(cacheNames = CACHE, sync = true)
  public Flux<Integer> flux(int count) {
    return Flux.defer(() -> counted(Flux.range(0, count)));
  }

  private <T> T counted(T result) {
    calls.incrementAndGet();
    return result;
  }
}
