package io.spillway.navy;

/** Why an item is being written. */
public enum Purpose {
  /** It has left the tier above, and admission policies may refuse it. */
  SPILL,
  /** It is being kept for the next run, which no policy stands in the way of. */
  SAVE,
  /** It was read from flash, and is to be off the heap too. */
  PROMOTE
}
