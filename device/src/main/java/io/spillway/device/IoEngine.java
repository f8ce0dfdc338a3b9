package io.spillway.device;

/** How a file is read by callers who do not want to wait. */
public enum IoEngine {
  /** It is not: each read occupies a thread. Pure Java, and the only choice outside Linux. */
  SYNC,
  IO_URING,
  /** Linux AIO, which is asynchronous only with direct I/O. */
  LIBAIO
}
