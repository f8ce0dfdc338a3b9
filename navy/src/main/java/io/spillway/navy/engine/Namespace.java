package io.spillway.navy.engine;

/**
 * One cache's items within an engine pair. Once it is closed its items are garbage, and engines
 * drop them wherever they meet them.
 */
public final class Namespace {
  private final int id;
  private final int pair;
  private final boolean persistent;
  private final Usage small = new Usage();
  private final Usage large = new Usage();

  private volatile RemoveCallback callback = RemoveCallback.NONE;

  public Namespace(int id, int pair, boolean persistent) {
    this.id = id;
    this.pair = pair;
    this.persistent = persistent;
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

  /** Whether a later run may read its items. */
  public boolean isPersistent() {
    return persistent;
  }

  /** Gives the namespace an owner, or with {@link RemoveCallback#NONE} takes it away. */
  public void setCallback(RemoveCallback newCallback) {
    callback = newCallback;
  }

  RemoveCallback callback() {
    return callback;
  }
}
