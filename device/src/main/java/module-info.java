/** Reads and writes at an offset, in memory or in a file. Internal to Spillway. */
module io.spillway.device {
  requires HdrHistogram;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static com.sun.jna;
  requires static transitive org.jspecify;

  exports io.spillway.device to
      io.spillway,
      io.spillway.navy,
      io.spillway.tiers;
  exports io.spillway.device.volume to
      io.spillway;
}
