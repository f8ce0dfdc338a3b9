/** A cache of bytes on a device. */
module io.spillway.navy {
  requires transitive io.spillway.device;
  requires hash4j;
  requires java.management;
  requires org.jctools.core;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static jdk.management;
  requires static transitive org.jspecify;

  exports io.spillway.navy to
      io.spillway.tiers,
      io.spillway;
  exports io.spillway.navy.admission to
      io.spillway.tiers,
      io.spillway;
  exports io.spillway.navy.blockcache to
      io.spillway.tiers,
      io.spillway;
  exports io.spillway.navy.engine to
      io.spillway.tiers,
      io.spillway;
  exports io.spillway.navy.index to
      io.spillway;
  exports io.spillway.navy.journal to
      io.spillway.tiers,
      io.spillway;
  exports io.spillway.navy.persistence to
      io.spillway.tiers,
      io.spillway;
  exports io.spillway.navy.scheduler to
      io.spillway.tiers,
      io.spillway;
}
