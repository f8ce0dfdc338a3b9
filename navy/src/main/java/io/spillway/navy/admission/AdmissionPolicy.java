package io.spillway.navy.admission;

/** Decides whether an item is worth the wear of writing it. Called by all writer threads. */
@FunctionalInterface
public interface AdmissionPolicy {
  @SuppressWarnings("UnnecessaryLambda") // told by identity
  AdmissionPolicy ALL = itemBytes -> true;

  boolean admits(int itemBytes);
}
