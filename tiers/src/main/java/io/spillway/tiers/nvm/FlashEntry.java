package io.spillway.tiers.nvm;

import io.spillway.tiers.entry.Entry;

/** An entry as it was read from an engine. */
record FlashEntry(Object key, Object value, long deadline, boolean isFromOffHeap, boolean isPrivate)
    implements Entry {

  static FlashEntry privateTwinOf(Entry entry) {
    return new FlashEntry(
        entry.key(), entry.value(), entry.deadline(), entry.isFromOffHeap(), true);
  }
}
