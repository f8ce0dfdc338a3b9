package io.spillway.device;

/**
 * Names a stream of writes whose data tends to die together. A drive with Flexible Data Placement
 * keeps the streams in separate erase units; any other medium ignores them.
 */
public record Placement(int handle) {
  /** For metadata, and for everyone once the medium has no handle left. */
  public static final Placement DEFAULT = new Placement(0);
}
