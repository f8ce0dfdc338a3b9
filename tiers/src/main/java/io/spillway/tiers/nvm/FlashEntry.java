package io.spillway.tiers.nvm;

import io.spillway.tiers.entry.Entry;

/** An entry as it was read from an engine. */
record FlashEntry(Object key, Object value, long deadline, boolean isFromOffHeap)
    implements Entry {}
