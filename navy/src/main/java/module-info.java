/** A cache of bytes on a device. */
module io.spillway.navy {
  requires transitive io.spillway.device;
  requires org.jctools.core;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;
}
