package io.spillway.navy;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import org.jspecify.annotations.Nullable;

/**
 * A queued change to one key: an insert, or a remove. It makes its bytes only when its turn comes,
 * on a writer thread. Once it is done, the key's earlier item is gone, whatever else happened; but
 * a promotion that comes to nothing leaves it, as it is still current.
 */
public interface Parcel {

  Key navyKey();

  /** The memory that it holds while it is queued. */
  int sizeBytes();

  /** Called on the submitter's thread, once the driver has accepted it and before it is queued. */
  void accepted();

  /** The item to insert, valid until this thread's next call; or null to remove the key. */
  @Nullable Item pack();

  default Purpose purpose() {
    return Purpose.SPILL;
  }

  /** Called last, with null or the reason, already counted, why the item was not stored. */
  void done(@Nullable Loss loss);
}
