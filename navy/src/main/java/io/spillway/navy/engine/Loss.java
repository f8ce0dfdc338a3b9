package io.spillway.navy.engine;

/** Why an entry left the cache without being removed. */
public enum Loss {
  /** It made room for others. */
  EVICTED,
  /** Its deadline passed. */
  EXPIRED,
  /** Its key or its value is more than the engine can hold. */
  TOO_LARGE,
  /** It could not be turned into bytes. */
  NOT_SERIALIZABLE,
  /** Its bytes were intact, but could not be turned back into an object. */
  UNREADABLE,
  /** An admission policy refused it. */
  NOT_ADMITTED,
  /** The write queue was full. */
  OVERLOADED,
  /** No space could be reclaimed for it. */
  NO_SPACE,
  /** The index had reached its memory limit. */
  INDEX_FULL,
  /** Too many unequal keys share its hash. */
  HASH_COLLISION,
  /** The device returned other bytes than were written. */
  CORRUPT,
  /** The device failed to read or write. */
  IO_ERROR
}
