package io.spillway.navy;

import io.spillway.navy.admission.Admission;
import io.spillway.navy.index.IndexMemory;
import java.time.InstantSource;
import java.util.List;

/**
 * How a {@link Driver} cuts up its device, and what it may use to drive it.
 *
 * @param pairs the engine pairs, in their order on the device
 * @param readerThreads the most threads that run asynchronous lookups
 * @param writerThreads the most threads that run inserts and removes
 * @param maxConcurrentInserts how many writes may be queued or running
 * @param maxParcelBytes how much memory those writes may hold
 * @param indexMemoryBytes how much direct memory all the indexes may take
 * @param waitOnOverload whether writers wait at those limits, rather than have inserts refused
 * @param admission which inserts reach the device
 * @param offHeapBytes the size of the off-heap tier, or 0 for none
 * @param maxInlineBytes the largest entry that its submitter may store itself, sparing the queue
 * @param clock the time that deadlines are compared with
 */
public record NavyConfig(
    List<PairConfig> pairs,
    int readerThreads,
    int writerThreads,
    int maxConcurrentInserts,
    long maxParcelBytes,
    long indexMemoryBytes,
    boolean waitOnOverload,
    Admission admission,
    long offHeapBytes,
    int maxInlineBytes,
    InstantSource clock) {

  /** The name of the off-heap tier, which is a pair by itself to a namespace with no flash. */
  public static final String OFF_HEAP = "(off-heap)";

  private static final int MAX_PAIRS = 2_000;

  public NavyConfig {
    pairs = List.copyOf(pairs);
    if (pairs.size() > MAX_PAIRS) {
      throw new IllegalArgumentException("A device holds at most " + MAX_PAIRS + " engine pairs");
    }
    if (readerThreads < 1 || writerThreads < 1 || maxConcurrentInserts < 1 || maxParcelBytes < 1) {
      throw new IllegalArgumentException("Thread counts and queue limits must be positive");
    }
  }

  /** These pairs, with the tuning that suits this machine. */
  public static NavyConfig of(List<PairConfig> pairs) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new NavyConfig(
        pairs,
        /* readerThreads= */ Math.max(16, Math.min(64, 2 * cores)),
        /* writerThreads= */ Math.max(1, Math.min(8, cores / 2)),
        /* maxConcurrentInserts= */ 4096,
        /* maxParcelBytes= */ 8 << 20,
        IndexMemory.directMemoryLimitBytes() / 2,
        /* waitOnOverload= */ true,
        Admission.ALL,
        /* offHeapBytes= */ 0,
        /* maxInlineBytes= */ 16 << 10,
        InstantSource.system());
  }

  public NavyConfig withReaderThreads(int readerThreads) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withWriterThreads(int writerThreads) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withMaxConcurrentInserts(int maxConcurrentInserts) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withMaxParcelBytes(long maxParcelBytes) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withIndexMemoryBytes(long indexMemoryBytes) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withWaitOnOverload(boolean waitOnOverload) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withAdmission(Admission admission) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withOffHeapBytes(long offHeapBytes) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withMaxInlineBytes(int maxInlineBytes) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }

  public NavyConfig withClock(InstantSource clock) {
    return new NavyConfig(
        pairs,
        readerThreads,
        writerThreads,
        maxConcurrentInserts,
        maxParcelBytes,
        indexMemoryBytes,
        waitOnOverload,
        admission,
        offHeapBytes,
        maxInlineBytes,
        clock);
  }
}
