package io.spillway.device.linux;

import java.io.IOException;

/**
 * Reads that the kernel carries out in the background. One thread drives a queue, and others may
 * only {@link #wake} it. Each read has a tag below the depth, which no other read in flight has.
 */
public interface KernelQueue extends AutoCloseable {
  /** Hears of reads that have ended. It may prepare further ones. */
  interface Completions {
    /** The result is a count of bytes, or a negated error number. */
    void completed(int tag, int result);
  }

  /** Adds a read to the next batch. */
  void prepareRead(int tag, int fd, long offset, long address, int length);

  /**
   * Hands the batch to the kernel and reports the reads that have ended, without waiting. Returns
   * false if there was nothing to report and nothing is left to hand over.
   *
   * @throws IOException if the queue is of no more use, and the fate of its reads unknown
   */
  boolean poll(Completions completions) throws IOException;

  /** Returns once a read has ended or {@link #wake} was called, since the last return; or early. */
  void await() throws IOException;

  void wake();

  @Override
  void close();
}
