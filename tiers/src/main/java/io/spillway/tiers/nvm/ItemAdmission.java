package io.spillway.tiers.nvm;

/** Decides which of a cache's heap victims are worth writing. It runs on the writer threads. */
@FunctionalInterface
public interface ItemAdmission {
  @SuppressWarnings("UnnecessaryLambda") // told by identity, to spare making a candidate
  ItemAdmission ALL = candidate -> true;

  /**
   * An entry that is about to be spilled.
   *
   * @param hits those that it had on the heap, up to a few
   * @param flashEntries how many the cache has on flash
   */
  record Candidate(Object key, Object stored, long hash, int hits, long flashEntries) {}

  boolean admits(Candidate candidate);
}
