package io.spillway.navy.engine;

/** Opens and closes the namespaces of all of a device's pairs. */
public interface NamespaceRegistry {

  /** Opens an empty namespace under the next id. */
  Namespace open(String pair, boolean persistent);

  /** Opens a persistent namespace of an earlier run. */
  Namespace reopen(String pair, int id);

  /** Turns all of a namespace's items into garbage, in constant time. */
  void close(Namespace namespace);

  int lastId();

  void continueAfter(int id);
}
