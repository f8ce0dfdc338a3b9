package io.spillway.tiers;

import io.spillway.device.testing.PausePoint;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A key or a value that can hold the thread which next compares, writes or reads it or a copy. */
final class Pausing implements Serializable {
  enum Step {
    EQUALS,
    WRITE,
    READ
  }

  private record Hold(int id, Step step) {}

  private static final long serialVersionUID = 1;
  private static final AtomicInteger IDS = new AtomicInteger();
  private static final Map<Hold, PausePoint> HOLDS = new ConcurrentHashMap<>();

  private final int id = IDS.incrementAndGet();

  PausePoint holdNext(Step step) {
    var pause = new PausePoint();
    HOLDS.put(new Hold(id, step), pause);
    return pause;
  }

  @Override
  public boolean equals(Object other) {
    reach(Step.EQUALS);
    return other instanceof Pausing pausing && id == pausing.id;
  }

  @Override
  public int hashCode() {
    return id;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    reach(Step.WRITE);
    out.defaultWriteObject();
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    reach(Step.READ);
  }

  private void reach(Step step) {
    PausePoint pause = HOLDS.remove(new Hold(id, step));
    if (pause != null) {
      pause.arrive();
    }
  }
}
