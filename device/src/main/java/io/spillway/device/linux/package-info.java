/**
 * Linux's asynchronous I/O and NVMe interfaces, reached by system calls through JNA. Nothing here
 * is initialized unless an engine other than the synchronous one is asked for.
 */
@NullMarked
package io.spillway.device.linux;

import org.jspecify.annotations.NullMarked;
