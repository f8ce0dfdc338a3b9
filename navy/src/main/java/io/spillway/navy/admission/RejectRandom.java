package io.spillway.navy.admission;

import java.util.Random;

/** Admits a fixed share of items. */
record RejectRandom(double probability, Random random) implements AdmissionPolicy {
  @Override
  public boolean admits(int itemBytes) {
    return random.nextDouble() < probability;
  }
}
