package io.spillway.navy.slab;

/** One use of one slot. */
record Slot(Slab slab, int index, int version) {

  long offset() {
    return slab.offsetOf(index);
  }

  void written() {
    slab.written(index, version);
  }

  int sizeBytes() {
    return slab.sizeClass.slotBytes;
  }

  /** Salts the entry's checksum, so that what an earlier use of the slot left does not pass. */
  long salt() {
    return slab.salt + version;
  }
}
