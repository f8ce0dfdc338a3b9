package io.spillway.provider.config;

import io.spillway.SpillwayConfiguration;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One of JCache's own options, which a configuration either chose or left to the settings. Their
 * getters cannot tell the two apart, and a method that did would be public for good.
 */
enum Choice {
  EXPIRY("expiryChosen"),
  STORE_BY_VALUE("storeByValueChosen"),
  STATISTICS("statisticsChosen"),
  MANAGEMENT("managementChosen");

  @SuppressWarnings("ImmutableEnumChecker") // a VarHandle is immutable
  private final VarHandle chosen;

  Choice(String field) {
    try {
      chosen =
          MethodHandles.privateLookupIn(SpillwayConfiguration.class, MethodHandles.lookup())
              .findVarHandle(SpillwayConfiguration.class, field, boolean.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("SpillwayConfiguration has lost its field " + field, e);
    }
  }

  boolean isMadeBy(SpillwayConfiguration<?, ?> config) {
    return (boolean) chosen.get(config);
  }
}
