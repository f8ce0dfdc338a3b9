/** A store of objects over the heap and flash. */
module io.spillway.tiers {
  requires transitive io.spillway.navy;
  requires hash4j;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports io.spillway.tiers to
      io.spillway;
  exports io.spillway.tiers.codec to
      io.spillway;
  exports io.spillway.tiers.entry to
      io.spillway;
  exports io.spillway.tiers.lock to
      io.spillway;
  exports io.spillway.tiers.nvm to
      io.spillway;
  exports io.spillway.tiers.heap to
      io.spillway;
}
