package io.spillway;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.provider.manager.TestManager;
import io.spillway.spi.LossCause;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the manual true to the public API. */
class ApiPageTest {
  private static final Path PAGES = Path.of("../src/site/markdown");

  @RegisterExtension final TestManager managers = new TestManager();

  record Order(long id) implements Serializable {}

  @Test
  @SuppressWarnings({"unchecked", "FutureReturnValueIgnored"})
  void snippets_run() {
    CacheManager manager = managers.open("pairs.orders.size=8MB");
    Logger log = LoggerFactory.getLogger(getClass());
    Executor executor = Runnable::run;
    List<Order> page = new ArrayList<>();
    long id = 7;

    var config =
        new SpillwayConfiguration<Long, Order>()
            .setTypes(Long.class, Order.class)
            .setHeapBytes(64 << 20)
            .setFlashPair("orders")
            .setStatisticsEnabled(true);
    Cache<Long, Order> cache = manager.createCache("orders", config);

    SpillwayCache<Long, Order> orders = cache.unwrap(SpillwayCache.class);

    Order order = orders.getOrCompute(id, Order::new);
    orders.put(id, order, Duration.ofMinutes(5));
    orders.getAsync(id, executor).thenAccept(page::add);
    orders.addEvictionListener((key, value, cause) -> log.debug("lost {}: {}", key, cause));

    assertThat(page).containsExactly(new Order(7));
  }

  @Test
  void snippets_areThoseOfThisFile() throws IOException {
    String source = Files.readString(Path.of("src/test/java/io/spillway/ApiPageTest.java"));
    var blocks = Pattern.compile("(?s)```java(.*?)```").matcher(page("api.md")).results();

    assertThat(blocks.map(block -> block.group(1)).collect(joining()))
        .isNotBlank()
        .satisfies(snippets -> assertThat(source).containsIgnoringWhitespaces(snippets));
  }

  @Test
  void operations_explainsEveryLossCause() throws IOException {
    for (LossCause cause : LossCause.values()) {
      assertThat(page("operations.md")).contains("| `" + cause + "` |");
    }
  }

  private static String page(String name) throws IOException {
    return Files.readString(PAGES.resolve(name));
  }
}
