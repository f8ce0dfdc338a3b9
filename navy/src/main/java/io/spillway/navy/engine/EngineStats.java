package io.spillway.navy.engine;

/**
 * A snapshot of one engine.
 *
 * @param entries the items that it holds
 * @param liveBytes an estimate of their size, headers included
 * @param hits the lookups that found their item
 * @param bytesInserted the keys and values that callers have inserted
 * @param bytesWritten what it has written to the device for them
 * @param memoryBytes its index or its filters
 */
public record EngineStats(
    long entries,
    long liveBytes,
    long hits,
    long bytesInserted,
    long bytesWritten,
    long memoryBytes) {

  /** The figures of an engine that is turned off. */
  public static final EngineStats NONE = new EngineStats(0, 0, 0, 0, 0, 0);
}
