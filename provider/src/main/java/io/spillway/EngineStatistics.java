package io.spillway;

/** An immutable snapshot of one engine of a pair. Its counters start when the manager opens. */
public interface EngineStatistics {
  /** Returns the entries held, including those of cleared caches that have yet to be reclaimed. */
  long entries();

  /** Returns the bytes that those entries take. */
  long liveBytes();

  /** Returns the lookups that found their entry here. */
  long hits();

  /** Returns the bytes of the entries that the engine was given. */
  long bytesInserted();

  /** Returns the bytes that it wrote to the device to hold them. */
  long bytesWritten();

  /** Returns the memory that it uses for its index and filters, without write buffers. */
  long memoryBytes();
}
