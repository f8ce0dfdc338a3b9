package io.spillway.device;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Closes several things, however many of them fail. */
public final class Closeables {
  private Closeables() {}

  /** Throws the first failure, with the others suppressed. */
  public static void closeAll(List<? extends Closeable> resources) throws IOException {
    if (!resources.isEmpty()) {
      Closeable last = resources.get(resources.size() - 1);
      try (last) {
        closeAll(resources.subList(0, resources.size() - 1));
      }
    }
  }

  /** Cleans up after a failure, to which it adds whatever else goes wrong. */
  public static void abandon(List<? extends Closeable> resources, Throwable failure) {
    try {
      closeAll(resources);
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
  }
}
