package io.spillway.bench.workload;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.contender.Shape;
import io.spillway.bench.contender.Subject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.ThreadParams;

/** The JMH benchmarks behind {@link Heap}. Every key is on the heap, and a miss is a failure. */
@State(Scope.Benchmark)
@Threads(2)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls setUp
public class HeapBenchmark {
  private static final int KEYS = 1 << 16;
  private static final int DRAWS = 1 << 20;
  private static final double ZIPF_EXPONENT = 0.99;

  @Param("SPILLWAY")
  public Contender contender;

  @Param("false")
  public boolean byValue;

  @Param(".")
  public String directory;

  private Subject<Order> cache;
  private Long[] draws;
  private Order[] orders;

  /** A thread's place in the draws. */
  @State(Scope.Thread)
  public static class Cursor {
    private int position;

    @Setup
    public void setUp(ThreadParams thread) {
      position = thread.getThreadIndex() * (DRAWS / thread.getThreadCount());
    }

    int next() {
      return position++ & (DRAWS - 1);
    }
  }

  @Setup
  public void setUp() {
    Long[] keys = new Long[KEYS];
    Arrays.setAll(keys, Data::key);
    draws =
        Arrays.stream(Data.zipf(KEYS, ZIPF_EXPONENT, DRAWS))
            .mapToObj(i -> keys[i])
            .toArray(Long[]::new);
    orders = new Order[KEYS];
    Arrays.setAll(orders, Order::new);
    cache = contender.open(new Shape<>(Order.class, byValue, 2 * KEYS, 0, Path.of(directory)));
    for (int i = 0; i < KEYS; i++) {
      Order order = orders[i];
      cache.put(keys[i], order);
      Order found = hit(keys[i]);
      if (found.id != i || !found.items.equals(order.items) || (found != order) != byValue) {
        throw new IllegalStateException(contender + " does not store as asked: byValue=" + byValue);
      }
    }
    System.gc(); // long-lived entries do not lie among the garbage of their puts
  }

  @TearDown
  public void tearDown() {
    cache.close();
  }

  @Benchmark
  public Order get(Cursor cursor) {
    return hit(draws[cursor.next()]);
  }

  @Benchmark
  public Order mixed(Cursor cursor) {
    int draw = cursor.next();
    if (draw % 4 != 0) {
      return hit(draws[draw]);
    }
    Order order = orders[(cursor.position >>> 2) % (KEYS - 1)]; // out of step, so a put is a change
    cache.put(draws[draw], order);
    return order;
  }

  private Order hit(Long key) {
    return Objects.requireNonNull(cache.get(key), "a miss in a cache with room for every key");
  }
}
