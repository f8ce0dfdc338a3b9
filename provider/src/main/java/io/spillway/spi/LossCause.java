package io.spillway.spi;

/** Why an entry left a cache without being removed. Later versions may add causes. */
public enum LossCause {
  /** It made room for others in the last tier. */
  EVICTED,
  /** Its deadline passed. This is counted, but announced to JCache's expiry listeners only. */
  EXPIRED,
  /** Its key or its value is too large for its engine pair. */
  TOO_LARGE,
  /** It was stored by reference, and could not be serialized when it left the heap. */
  NOT_SERIALIZABLE,
  /** Its bytes were intact, but could not be turned back into an object. */
  UNREADABLE,
  /** An admission policy or the daily write limit kept it from flash. */
  NOT_ADMITTED,
  /** Entries left the heap faster than flash could take them. */
  OVERLOADED,
  /** No space could be reclaimed for it. */
  NO_SPACE,
  /** The index had reached {@code spillway.flash.index-memory}. */
  INDEX_FULL,
  /** Too many unequal keys share its hash. */
  HASH_COLLISION,
  /** The device returned other bytes than were written. */
  CORRUPT,
  /** The device failed to read or write, or was being rested after such failures. */
  IO_ERROR
}
