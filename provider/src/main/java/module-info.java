/** A JCache provider whose entries live on the heap and spill to an SSD. */
module io.spillway {
  requires transitive cache.api;
  requires io.spillway.tiers;
  requires java.management;
  requires java.xml;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports io.spillway;
  exports io.spillway.spi;

  provides javax.cache.spi.CachingProvider with
      io.spillway.SpillwayCachingProvider;
}
