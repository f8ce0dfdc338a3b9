package io.spillway.tiers.nvm;

import io.spillway.tiers.entry.Entry;
import java.util.concurrent.CompletableFuture;

/** One read of a key from the engines, which everyone who wants that key meanwhile can share. */
final class GetContext extends CompletableFuture<Entry> implements InFlight {
  private final boolean queued;

  GetContext(boolean queued) {
    this.queued = queued;
  }

  /**
   * Whether the read waits its turn on a reader thread. A synchronous caller must not wait for it,
   * since that caller may be the very thread.
   */
  boolean isQueued() {
    return queued;
  }
}
