package io.spillway.tiers;

import io.spillway.tiers.lock.KeyLocks;
import io.spillway.tiers.nvm.ItemAdmission;
import io.spillway.tiers.nvm.ItemCodec;
import java.time.InstantSource;

/** The parts of a store that outlive a clear. */
record StoreContext(
    Tiers tiers,
    InstantSource clock,
    KeyLocks locks,
    ItemCodec items,
    ItemAdmission admission,
    Reports reports) {}
