package io.spillway.device;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Keeps scratch objects between their uses, at most one for each {@linkplain ThreadStripe stripe of
 * threads}. Unlike a thread-local it is bounded, however many threads there are.
 */
public final class Idle<T> {
  /** Keeps the slots a cache line apart, and away from the array's length. */
  private static final int STRIDE = 16;

  private final int stripes;
  private final AtomicReferenceArray<@Nullable T> slots;

  public Idle(int stripes) {
    this.stripes = stripes;
    slots = new AtomicReferenceArray<>((stripes + 2) * STRIDE);
  }

  /** Returns an object for the caller alone, or null if the caller has to make one. */
  public @Nullable T take() {
    return slots.getAndSet(slot(), null);
  }

  /** Keeps an object that the caller has done with. */
  public void putBack(T object) {
    slots.setRelease(slot(), object);
  }

  private int slot() {
    return (1 + ThreadStripe.of(stripes)) * STRIDE;
  }
}
