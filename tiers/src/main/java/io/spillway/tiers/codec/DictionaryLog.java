package io.spillway.tiers.codec;

import java.io.IOException;
import java.util.List;

/** Keeps a cache's class descriptors for as long as the bytes that refer to them. */
public interface DictionaryLog {
  /** The log of a cache whose bytes die with the process. */
  DictionaryLog NONE =
      new DictionaryLog() {
        @Override
        public List<byte[]> earlier() {
          return List.of();
        }

        @Override
        public void append(byte[] descriptor) {}
      };

  /** Returns all descriptors appended so far, in order: a descriptor's place is its id. */
  List<byte[]> earlier();

  /**
   * Records a descriptor, before anything refers to it. Calls do not overlap. After a failure there
   * are no more calls, and new classes are described in full in every object.
   */
  void append(byte[] descriptor) throws IOException;
}
