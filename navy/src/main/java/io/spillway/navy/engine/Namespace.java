package io.spillway.navy.engine;

/**
 * One cache's items within an engine pair. Once it is closed its items are garbage, and engines
 * drop them wherever they meet them.
 */
public final class Namespace {
  private final int id;
  private final int pair;
  private final RemoveCallback callback;
  private final Usage small = new Usage();
  private final Usage large = new Usage();

  public Namespace(int id, int pair, RemoveCallback callback) {
    this.id = id;
    this.pair = pair;
    this.callback = callback;
  }

  public int id() {
    return id;
  }

  /** The position of its pair on the device. */
  public int pair() {
    return pair;
  }

  /** What it holds in the engine for small items. */
  public Usage small() {
    return small;
  }

  /** What it holds in the engine for large items. */
  public Usage large() {
    return large;
  }

  RemoveCallback callback() {
    return callback;
  }
}
