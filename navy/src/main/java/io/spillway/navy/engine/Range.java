package io.spillway.navy.engine;

import java.util.ArrayList;
import java.util.List;

/** A run of bytes on the device. */
public record Range(long startBytes, long sizeBytes) {

  public long endBytes() {
    return startBytes + sizeBytes;
  }

  /** A part of the space that these ranges make when laid end to end. */
  public static List<Range> slice(List<Range> ranges, long offset, long bytes) {
    List<Range> slice = new ArrayList<>();
    long at = 0;
    for (Range range : ranges) {
      long from = Math.max(offset, at);
      long to = Math.min(offset + bytes, at + range.sizeBytes);
      if (from < to) {
        slice.add(new Range(range.startBytes + from - at, to - from));
      }
      at += range.sizeBytes;
    }
    return slice;
  }

  public static long totalBytes(List<Range> ranges) {
    return ranges.stream().mapToLong(Range::sizeBytes).sum();
  }
}
