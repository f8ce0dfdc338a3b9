package io.spillway.navy.index;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The direct memory of all of a driver's indexes, in small pages of slots. Only the garbage
 * collector can free a direct buffer, and it does so late; so a table that grows takes pages from
 * here and hands its old ones back for the next.
 *
 * <p>A page is {@value #PAGE_SLOTS} words of 8 bytes, then one more byte for each.
 */
public final class IndexMemory {
  private static final Logger LOG = LoggerFactory.getLogger(IndexMemory.class);

  static final int PAGE_SLOTS = 64;
  static final int PAGE_BYTES = PAGE_SLOTS * (Long.BYTES + 1);
  static final int NO_PAGE = -1;

  private static final int SLAB_PAGES = 256;
  private static final int SLAB_BYTES = SLAB_PAGES * PAGE_BYTES;
  private static final byte[] EMPTY_PAGE = new byte[PAGE_BYTES];

  /** Replaced under the monitor, before any page of a new slab is handed out. */
  private volatile ByteBuffer[] slabs = new ByteBuffer[0];

  @GuardedBy("this")
  private long limitPages;

  @GuardedBy("this")
  private int pagesEverUsed;

  @GuardedBy("this")
  private int pagesInUse;

  /** Free pages are linked through their first word. */
  @GuardedBy("this")
  private int firstFree = NO_PAGE;

  @GuardedBy("this")
  private boolean jvmRefused;

  @GuardedBy("this")
  private boolean warned;

  public IndexMemory(long limitBytes) {
    limitPages = Math.min(Integer.MAX_VALUE / 2, limitBytes / PAGE_BYTES);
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

  /** Whether a table may grow by so many pages. Warns the first time that one may not. */
  synchronized boolean allows(int pages) {
    if (pagesInUse + (long) pages <= limitPages) {
      return true;
    }
    if (!warned) {
      warned = true;
      LOG.warn(
          "The flash index has reached its limit of {} KB, so entries are evicted before the flash"
              + " is full. Raise spillway.flash.index-memory and -XX:MaxDirectMemorySize, or give"
              + " small entries to BigHash with spillway.pairs.NAME.small-percent.",
          limitPages * PAGE_BYTES / 1024);
    }
    return false;
  }

  /** Returns an empty page, or {@link #NO_PAGE} if the JVM has no direct memory left. */
  synchronized int allocate() {
    int page = firstFree;
    if (page != NO_PAGE) {
      firstFree = (int) word(page, 0);
      slab(page).put(start(page), EMPTY_PAGE);
    } else if (pagesEverUsed % SLAB_PAGES != 0 || addSlab()) {
      page = pagesEverUsed++;
    } else {
      return NO_PAGE;
    }
    pagesInUse++;
    return page;
  }

  synchronized void free(int[] pages, int count) {
    for (int i = 0; i < count; i++) {
      setWord(pages[i], 0, firstFree);
      firstFree = pages[i];
    }
    pagesInUse -= count;
  }

  long word(int page, int slot) {
    return slab(page).getLong(start(page) + slot * Long.BYTES);
  }

  void setWord(int page, int slot, long word) {
    slab(page).putLong(start(page) + slot * Long.BYTES, word);
  }

  byte extra(int page, int slot) {
    return slab(page).get(start(page) + PAGE_SLOTS * Long.BYTES + slot);
  }

  void setExtra(int page, int slot, byte extra) {
    slab(page).put(start(page) + PAGE_SLOTS * Long.BYTES + slot, extra);
  }

  @GuardedBy("this")
  private boolean addSlab() {
    if (jvmRefused) {
      return false; // each refusal costs a full collection and half a second
    }
    try {
      int count = pagesEverUsed / SLAB_PAGES;
      ByteBuffer[] grown = count < slabs.length ? slabs : Arrays.copyOf(slabs, 2 * count + 1);
      grown[count] = ByteBuffer.allocateDirect(SLAB_BYTES).order(LITTLE_ENDIAN);
      slabs = grown;
      return true;
    } catch (OutOfMemoryError e) {
      jvmRefused = true;
      limitPages = Math.min(limitPages, pagesEverUsed - pagesEverUsed / 8);
      return false;
    }
  }

  private ByteBuffer slab(int page) {
    return slabs[page >>> Integer.numberOfTrailingZeros(SLAB_PAGES)];
  }

  private static int start(int page) {
    return (page & (SLAB_PAGES - 1)) * PAGE_BYTES;
  }
}
