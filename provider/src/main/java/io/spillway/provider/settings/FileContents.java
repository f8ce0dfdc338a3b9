package io.spillway.provider.settings;

import java.util.List;
import java.util.Map;

/**
 * What a settings file says, in either format.
 *
 * @param caches those that it declares other than by {@code spillway.create}
 * @param warnings one for each thing in it that is not honoured
 */
record FileContents(List<Setting> settings, Map<String, CacheTypes> caches, List<String> warnings) {
  static FileContents of(List<Setting> settings) {
    return new FileContents(settings, Map.of(), List.of());
  }
}
