package io.spillway.navy.admission;

import java.time.InstantSource;
import java.util.Random;
import java.util.function.LongSupplier;

/**
 * Which inserts reach the device.
 *
 * @param probability the share that is admitted at random
 * @param dailyBytes the most to write in a day, or 0 for no limit
 */
public record Admission(double probability, long dailyBytes) {
  public static final Admission ALL = new Admission(1, 0);

  public Admission {
    if (!(probability >= 0 && probability <= 1) || dailyBytes < 0) {
      throw new IllegalArgumentException(
          "Not a probability and a limit: " + probability + ", " + dailyBytes);
    }
  }

  /** Starts the policy, for a device whose count of written bytes the supplier gives. */
  public AdmissionPolicy start(LongSupplier bytesWritten, InstantSource clock, long seed) {
    var random = new Random(seed);
    AdmissionPolicy chance =
        probability == 1 ? AdmissionPolicy.ALL : new RejectRandom(probability, random);
    if (dailyBytes == 0) {
      return chance;
    }
    var budget = new DynamicRandom(dailyBytes, bytesWritten, clock, random);
    return bytes -> chance.admits(bytes) && budget.admits(bytes);
  }
}
