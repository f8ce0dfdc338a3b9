package io.spillway.navy.index;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The direct memory of all of a driver's indexes, and its limit. */
public final class IndexMemory {
  private static final Logger LOG = LoggerFactory.getLogger(IndexMemory.class);

  private final Pages narrow = new Pages(this, /* hasMarks= */ false);
  private final Pages wide = new Pages(this, /* hasMarks= */ true);
  private final AtomicLong usedBytes = new AtomicLong();

  @GuardedBy("this")
  private long limitBytes;

  @GuardedBy("this")
  private boolean jvmRefused;

  @GuardedBy("this")
  private boolean warned;

  public IndexMemory(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** The JVM's limit on direct buffers, which is the heap's limit unless a flag sets it. */
  public static long directMemoryLimitBytes() {
    try {
      var hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      long flag = Long.parseLong(hotSpot.getVMOption("MaxDirectMemorySize").getValue());
      return flag > 0 ? flag : Runtime.getRuntime().maxMemory();
    } catch (RuntimeException | LinkageError notHotSpot) {
      return Runtime.getRuntime().maxMemory();
    }
  }

  Pages pages(boolean hasMarks) {
    return hasMarks ? wide : narrow;
  }

  /** Whether a table may grow by so much. Warns the first time that one may not. */
  synchronized boolean allows(long bytes) {
    if (usedBytes.get() + bytes <= limitBytes) {
      return true;
    }
    if (!warned) {
      warned = true;
      LOG.warn(
          "The flash index has reached its limit of {} KB, so entries are evicted before the flash"
              + " is full. Raise spillway.flash.index-memory and -XX:MaxDirectMemorySize, or give"
              + " small entries to BigHash with spillway.pairs.NAME.small-percent.",
          limitBytes / 1024);
    }
    return false;
  }

  void charge(long bytes) {
    usedBytes.addAndGet(bytes);
  }

  /** Returns null if the JVM has no direct memory left, and from then on keeps below that. */
  synchronized @Nullable ByteBuffer allocate(int bytes) {
    try {
      return jvmRefused ? null : ByteBuffer.allocateDirect(bytes);
    } catch (OutOfMemoryError e) {
      jvmRefused = true; // each refusal costs a full collection and half a second
      limitBytes = Math.min(limitBytes, usedBytes.get() / 8 * 7);
      return null;
    }
  }
}
