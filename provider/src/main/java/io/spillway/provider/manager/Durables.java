package io.spillway.provider.manager;

import static java.util.Objects.requireNonNull;

import io.spillway.SpillwayConfiguration;
import io.spillway.navy.persistence.Catalogue;
import io.spillway.navy.persistence.Outdated;
import io.spillway.tiers.nvm.Persisted;
import java.io.IOException;
import java.nio.file.Path;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * What a manager's directory holds under each cache name. A cache that runs without persistence
 * changes without the directory's knowledge, so whatever is stored under its name must go first.
 */
final class Durables {
  private static final String WAS_NOT_PERSISTENT = "it has been used with persistence off";

  private final @Nullable Catalogue catalogue;
  private final @Nullable Outdated outdated;

  /** Takes the catalogue if the manager is persistent, and the directory if it names one. */
  Durables(@Nullable Catalogue catalogue, @Nullable Path directory) {
    this.catalogue = catalogue;
    this.outdated = directory == null ? null : new Outdated(directory);
  }

  /**
   * Prepares for a cache to be opened.
   *
   * @param isNamed whether this very cache was asked to persist
   * @return what keeps its entries, or null if it is not persistent
   */
  @Nullable Persisted prepare(
      String name, SpillwayConfiguration<?, ?> config, boolean isNamed, ClassLoader loader) {
    if (catalogue == null || !config.getPersistent().orElseThrow()) {
      drop(name, WAS_NOT_PERSISTENT);
      return null;
    }
    if (requireNonNull(outdated).isMarked(name)) {
      drop(name, WAS_NOT_PERSISTENT);
    }
    return new Persisted(catalogue, name, config.getFlashPair().orElseThrow(), isNamed, loader)
        .withTerm("key type", config.getKeyType().getName())
        .withTerm("value type", config.getValueType().getName())
        .withTerm("version", config.getVersion().orElseThrow());
  }

  void erase(String name) {
    drop(name, null);
  }

  private void drop(String name, @Nullable String reason) {
    try {
      if (catalogue != null) {
        catalogue.drop(name, reason);
        requireNonNull(outdated).unmark(name);
      } else if (outdated != null) {
        outdated.mark(name);
      }
    } catch (IOException e) {
      throw new CacheException(
          "Cannot drop what an earlier run stored for cache '" + name + "': " + e, e);
    }
  }
}
