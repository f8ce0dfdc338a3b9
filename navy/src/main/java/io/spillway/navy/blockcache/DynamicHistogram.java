package io.spillway.navy.blockcache;

import java.util.Arrays;

/**
 * How a queue's weight is spread over absolute priorities. A bin is a mean and a weight. A priority
 * that is near no bin starts a new one, and when there are too many, the two lightest neighbours
 * merge; so bins follow the priorities as they drift upward.
 *
 * <p>Items do not remember their priorities. Weight is taken out by quantile instead, or from the
 * bottom. Not thread-safe.
 */
final class DynamicHistogram {
  private static final int MAX_BINS = 128;

  /** How near a bin must be, as a share of the priority's height above the floor. */
  private static final double TOLERANCE = 0.04;

  /** The running sums may be out of date by this share of the total. */
  private static final double STALENESS = 1.0 / 512;

  private final double[] means = new double[MAX_BINS + 1];
  private final double[] weights = new double[MAX_BINS + 1];

  /** The weight of each bin and all below it. */
  private final double[] sums = new double[MAX_BINS + 1];

  private int bins;
  private double floor;
  private double unsummedWeight;

  /** The highest priority that has been trimmed. */
  double floor() {
    return floor;
  }

  /** The share of the weight that has this priority or less. */
  double quantile(double priority) {
    int bin = lastAtOrBelow(means, priority + tolerance(priority));
    return bins == 0 || total() <= 0 ? 1 : bin < 0 ? 0 : sums[bin] / total();
  }

  void add(double priority, int weight) {
    int bin = lastAtOrBelow(means, priority + tolerance(priority));
    if (bin >= 0 && means[bin] >= priority - tolerance(priority)) {
      weights[bin] += weight;
      changed(weight);
      return;
    }
    bin++;
    System.arraycopy(means, bin, means, bin + 1, bins - bin);
    System.arraycopy(weights, bin, weights, bin + 1, bins - bin);
    means[bin] = priority;
    weights[bin] = weight;
    if (++bins > MAX_BINS) {
      mergeLightest();
    }
    sum();
  }

  void removeAt(double quantile, int weight) {
    double left = weight;
    int bin = Math.min(bins - 1, lastAtOrBelow(sums, quantile * total()) + 1);
    for (; bin >= 0 && left > 0; bin--) {
      double taken = Math.min(left, weights[bin]);
      weights[bin] -= taken;
      left -= taken;
    }
    changed(weight);
  }

  /** Takes weight from the bottom until no more than this is left. */
  void trimTo(long weight) {
    sum();
    for (double excess = total() - weight; excess > 0 && bins > 0; ) {
      floor = Math.max(floor, means[0]);
      double taken = Math.min(excess, weights[0]);
      weights[0] -= taken;
      excess -= taken;
      if (weights[0] <= 0) {
        delete(0);
      }
    }
    sum();
  }

  /** The floor, and then each bin's mean and weight. */
  long[] save() {
    long[] saved = new long[1 + 2 * bins];
    Arrays.setAll(
        saved,
        i -> Double.doubleToLongBits(i == 0 ? floor : (i % 2 == 1 ? means : weights)[(i - 1) / 2]));
    return saved;
  }

  void restore(long[] saved) {
    floor = saved.length == 0 ? 0 : Double.longBitsToDouble(saved[0]);
    bins = Math.min(MAX_BINS, Math.max(0, saved.length - 1) / 2);
    for (int i = 0; i < bins; i++) {
      means[i] = Double.longBitsToDouble(saved[1 + 2 * i]);
      weights[i] = Double.longBitsToDouble(saved[2 + 2 * i]);
    }
    sum();
  }

  private double tolerance(double priority) {
    return (priority - floor) * TOLERANCE;
  }

  private double total() {
    return bins == 0 ? 0 : sums[bins - 1];
  }

  private int lastAtOrBelow(double[] sorted, double value) {
    int found = Arrays.binarySearch(sorted, 0, bins, value);
    return found >= 0 ? found : -found - 2;
  }

  private void changed(int weight) {
    unsummedWeight += weight;
    if (unsummedWeight > total() * STALENESS) {
      sum();
    }
  }

  private void sum() {
    for (int i = 0; i < bins; i++) {
      sums[i] = weights[i] + (i == 0 ? 0 : sums[i - 1]);
    }
    unsummedWeight = 0;
  }

  private void mergeLightest() {
    int best = 0;
    for (int i = 1; i + 1 < bins; i++) {
      best = weights[i] + weights[i + 1] < weights[best] + weights[best + 1] ? i : best;
    }
    double weight = weights[best] + weights[best + 1];
    if (weight > 0) {
      means[best] += (means[best + 1] - means[best]) * (weights[best + 1] / weight);
    }
    weights[best] = weight;
    delete(best + 1);
  }

  private void delete(int bin) {
    bins--;
    System.arraycopy(means, bin + 1, means, bin, bins - bin);
    System.arraycopy(weights, bin + 1, weights, bin, bins - bin);
  }
}
