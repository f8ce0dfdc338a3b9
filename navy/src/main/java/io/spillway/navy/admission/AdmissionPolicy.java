package io.spillway.navy.admission;

/** Decides whether an item is worth the wear of writing it. Called by all writer threads. */
@FunctionalInterface
public interface AdmissionPolicy {
  boolean admits(int itemBytes);
}
