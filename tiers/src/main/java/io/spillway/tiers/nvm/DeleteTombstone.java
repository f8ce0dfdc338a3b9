package io.spillway.tiers.nvm;

import io.spillway.navy.Parcel;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import org.jspecify.annotations.Nullable;

/** Hides a key's copy in the engines until they have forgotten it. */
final class DeleteTombstone implements InFlight, Parcel {
  private final InFlightTable table;
  private final FlashKey key;

  DeleteTombstone(InFlightTable table, FlashKey key) {
    this.table = table;
    this.key = key;
  }

  @Override
  public FlashKey navyKey() {
    return key;
  }

  @Override
  public int sizeBytes() {
    return 0;
  }

  @Override
  public void accepted() {
    table.supersede(key, this);
  }

  @Override
  public @Nullable Item pack() {
    return null;
  }

  @Override
  public void done(@Nullable Loss loss) {
    table.finish(key, this);
  }
}
