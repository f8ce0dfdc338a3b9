package io.spillway.device.testing;

/**
 * The fault model of {@link FaultyDevice}. An operation suffers at most one fault. Silent faults
 * report success. Damage to the medium stays until it is overwritten: neither reading again nor
 * healing the device repairs it.
 */
public enum Fault {
  /** The read throws, and leaves random bytes in the buffer. */
  READ_ERROR,
  /** Silent: one bit of the bytes returned is wrong. The medium is intact. */
  FLIPPED_READ,
  /** The write throws, after a prefix of any length, from nothing to everything, has landed. */
  WRITE_ERROR,
  /** The write throws "No space left on device", and nothing lands. */
  NO_SPACE,
  /** Silent: the write lands with one bit wrong. */
  FLIPPED_WRITE,
  /** Silent: the write is cut at any byte, and only the part before or after the cut lands. */
  TORN_WRITE,
  /** Silent: nothing lands, so the old bytes stay. */
  LOST_WRITE,
  /**
   * Silent: the old bytes stay, and the write lands a whole number of its own lengths away, where
   * it is most likely to pass for a neighbour. With no room for that, it is lost.
   */
  MISDIRECTED_WRITE,
  /** The sync throws. No bytes are harmed. */
  SYNC_ERROR
}
