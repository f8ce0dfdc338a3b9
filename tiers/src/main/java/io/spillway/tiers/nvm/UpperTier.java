package io.spillway.tiers.nvm;

import io.spillway.navy.engine.Loss;
import io.spillway.tiers.entry.Entry;
import org.jspecify.annotations.Nullable;

/** What an {@link NvmCache} needs to know of the tier above it, and to tell it. */
public interface UpperTier {

  /** The key's entry up there, expired or not. */
  @Nullable Entry resident(Object key);

  /** Takes in a clean entry, if its key is absent and there is room. The key's lock is held. */
  @Nullable Entry fill(Entry entry);

  /** Whether the key's entry up there is clean, and has been used since this was last asked. */
  boolean wantsCopy(Object key);

  /** The key's copy below has gone. Returns whether the entry lives on up there. */
  boolean copyEvicted(Object key);

  /** An entry with a deadline has reached an engine. */
  void stored(long hash, long deadline);

  /** Whether this deadline has passed, and nobody waits to hear of it. */
  boolean dropsExpired(long deadline);

  /** Whether this deadline has passed, and the entry must stay until that has been reported. */
  boolean awaitsExpiry(long deadline);

  /** Whether its entries have all been dropped, so that nothing is worth writing. */
  boolean isClosed();

  /** Whether {@link #lost} has any use for values. */
  boolean wantsValues();

  /** An entry has left the last tier. */
  void lost(Object key, @Nullable Object value, Loss cause);
}
