package io.spillway.navy.engine;

/**
 * One cache's items within an engine pair. Once it is closed its items are garbage, and engines
 * drop them wherever they meet them.
 */
public final class Namespace {
  /** The position of the pair of a namespace that has only the off-heap tier. */
  public static final int NO_FLASH = -1;

  private final int id;
  private final int pair;
  private final boolean persistent;
  private final Usage small = new Usage();
  private final Usage large = new Usage();
  private final Usage offHeap = new Usage();
  private final Usage offHeapCopies = new Usage();
  private volatile boolean usesOffHeap;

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

  /** What it holds off the heap, and not on flash. */
  public Usage offHeap() {
    return offHeap;
  }

  /** What it holds off the heap, and on flash too. */
  public Usage offHeapCopies() {
    return offHeapCopies;
  }

  /** Whether no engine has ever held an item of it. */
  public boolean isUntouched() {
    return small.isUntouched()
        && large.isUntouched()
        && offHeap.isUntouched()
        && offHeapCopies.isUntouched();
  }

  public boolean hasFlash() {
    return pair != NO_FLASH;
  }

  public boolean usesOffHeap() {
    return usesOffHeap;
  }

  /** There is no way back, since removes would no longer reach what it has up there. */
  public void useOffHeap() {
    usesOffHeap = true;
  }

  public RemoveCallback callback() {
    return callback;
  }
}
