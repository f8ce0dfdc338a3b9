/** Storage addressed by offset, and the buffers and latency figures that go with it. */
@NullMarked
package io.spillway.device;

import org.jspecify.annotations.NullMarked;
