package io.spillway.navy;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The parcel of a synchronous call. Its caller waits, which is bound enough. */
final class AwaitedParcel implements Parcel {
  private final CompletableFuture<@Nullable Loss> outcome = new CompletableFuture<>();
  private final Key key;
  private final @Nullable Item item;

  AwaitedParcel(Key key, @Nullable Item item) {
    this.key = key;
    this.item = item;
  }

  @Nullable Loss await() {
    return outcome.join();
  }

  @Override
  public Key navyKey() {
    return key;
  }

  @Override
  public int sizeBytes() {
    return item == null ? 0 : item.payloadBytes();
  }

  @Override
  public void accepted() {}

  @Override
  public @Nullable Item pack() {
    return item;
  }

  @Override
  public void done(@Nullable Loss loss) {
    outcome.complete(loss);
  }
}
