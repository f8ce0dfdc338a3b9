package io.spillway.provider.manager;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves a persistent manager that is still open when the JVM exits. It does not close it, since the
 * application's own hooks run at the same time and may still use their caches.
 */
final class ExitHook {
  private static final Logger LOG = LoggerFactory.getLogger(ExitHook.class);

  private final Thread thread;

  ExitHook(Runnable save) {
    thread = new Thread(null, save, "spillway-exit", 0, /* inheritThreadLocals= */ false);
    try {
      Runtime.getRuntime().addShutdownHook(thread);
    } catch (IllegalStateException e) {
      LOG.debug("The manager was opened while the JVM was exiting", e);
    }
  }

  void cancel() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException e) {
      LOG.debug("The manager was closed while the JVM was exiting", e);
    }
  }
}
