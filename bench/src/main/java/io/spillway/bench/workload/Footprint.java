package io.spillway.bench.workload;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The memory in use, as the JVM counts it: live objects, direct buffers and mapped files. */
public final class Footprint {
  private static final long CLEANER_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private Footprint() {}

  static long bytes() {
    return heapBytes() + bufferBytes();
  }

  static long heapBytes() {
    System.gc();
    LockSupport.parkNanos(CLEANER_NANOS); // another thread frees the buffers that were collected
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  static long directBytes() {
    heapBytes();
    return bufferBytes();
  }

  private static long bufferBytes() {
    return buffers("direct") + buffers("mapped");
  }

  /** Returns the bytes in one of the JVM's buffer pools: {@code direct} or {@code mapped}. */
  public static long buffers(String name) {
    return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
        .filter(pool -> pool.getName().equals(name))
        .mapToLong(BufferPoolMXBean::getMemoryUsed)
        .sum();
  }
}
