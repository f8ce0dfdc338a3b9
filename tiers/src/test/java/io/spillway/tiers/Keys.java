package io.spillway.tiers;

import java.io.Serializable;

/** The kinds of key that the tiers place differently. */
enum Keys {
  LONG,
  /** Placed by a hash code that every four of them share. */
  COLLIDING;

  Object of(int id) {
    return this == LONG ? (Object) (long) id : new Colliding(id);
  }

  static final class Colliding implements Serializable {
    private static final long serialVersionUID = 1;

    int id;

    Colliding(int id) {
      this.id = id;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding key && id == key.id;
    }

    @Override
    public int hashCode() {
      return id / 4;
    }

    @Override
    public String toString() {
      return "key " + id;
    }
  }
}
