/** A store of objects over the heap and flash. */
module io.spillway.tiers {
  requires transitive io.spillway.navy;
  requires org.jctools.core;
  requires hash4j;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;
}
