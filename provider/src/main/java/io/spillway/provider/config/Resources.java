package io.spillway.provider.config;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import javax.cache.configuration.Factory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The objects made by a configuration's factories, which JCache has us close. Not thread-safe. */
public final class Resources implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Resources.class);

  // By identity: one object often serves as both loader and writer, and is closed once.
  private final Set<AutoCloseable> owned = Collections.newSetFromMap(new IdentityHashMap<>(2));

  /** Creates an empty set. */
  public Resources() {}

  /** Returns the factory's product, which {@link #close} will close if it can be closed. */
  public <T> T create(Factory<? extends T> factory) {
    T product = factory.create();
    if (product == null) {
      throw new IllegalArgumentException(factory.getClass().getName() + " created null");
    }
    if (product instanceof AutoCloseable closeable) {
      owned.add(closeable);
    }
    return product;
  }

  /** Closes everything, logging what fails. */
  @Override
  public void close() {
    for (AutoCloseable closeable : owned) {
      try {
        closeable.close();
      } catch (Exception e) {
        if (e instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
        LOG.warn("Could not close {}", closeable.getClass().getName(), e);
      }
    }
    owned.clear();
  }
}
