package io.spillway.provider.settings;

import java.util.List;
import java.util.Optional;

/**
 * What an ehcache.xml says about one cache.
 *
 * @param sources the cache's own element, if any, and then its template; the first to speak wins
 */
record EhcacheCache(List<XmlElement> sources) {

  Optional<XmlElement> part(String name) {
    return sources.stream().flatMap(source -> source.child(name).stream()).findFirst();
  }

  /** Returns {@code ttl} or {@code tti}. */
  Optional<XmlElement> lifetime() {
    Optional<XmlElement> expiry = part("expiry");
    if (expiry.isPresent() && expiry.get().children.size() != 1) {
      throw expiry.get().refused("it takes exactly one of <ttl>, <tti> and <none>");
    }
    return expiry.map(e -> e.children.get(0)).filter(e -> !e.name.equals("none"));
  }

  /** Resources are inherited as a whole, and a bare {@code <heap>} is short for them. */
  Optional<XmlElement> resource(String tier) {
    return sources.stream()
        .map(source -> source.child("resources").orElse(source))
        .filter(holder -> holder.name.equals("resources") || holder.child("heap").isPresent())
        .findFirst()
        .flatMap(holder -> holder.child(tier));
  }

  /** Returns the {@code key-type} or {@code value-type} that names a copier. */
  Optional<XmlElement> withCopier(String name) {
    return sources.stream()
        .flatMap(source -> source.child(name).stream())
        .filter(type -> type.attribute("copier").isPresent())
        .findFirst();
  }

  Class<?> type(String name, ClassLoader loader) {
    return part(name)
        .filter(type -> !type.text().isEmpty())
        .<Class<?>>map(type -> EhcacheValues.type(type.text(), type, loader))
        .orElse(Object.class);
  }
}
