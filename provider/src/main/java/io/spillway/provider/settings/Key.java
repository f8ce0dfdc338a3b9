package io.spillway.provider.settings;

/**
 * A row of {@link Keys}.
 *
 * @param name what follows the scope's part of the key
 * @param byDefault a value of the type, or words where the default depends on something else
 */
record Key<T>(Scope scope, String name, Type<T> type, String byDefault, String meaning) {

  /** What a key is set for. */
  enum Scope {
    MANAGER(""),
    PAIR("pairs."),
    CACHE("caches.");

    final String prefix;

    Scope(String prefix) {
      this.prefix = prefix;
    }
  }

  T defaultValue() {
    return type.parse(byDefault);
  }
}
