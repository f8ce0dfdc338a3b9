/** Reads and writes at an offset, in memory or in a file. */
module io.spillway.device {
  requires HdrHistogram;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;
}
