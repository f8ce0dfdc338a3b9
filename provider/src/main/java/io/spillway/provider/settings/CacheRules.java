package io.spillway.provider.settings;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The rules that decide one cache, once those that exclude each other have been settled. */
final class CacheRules {
  private static final List<List<Key<?>>> ALTERNATIVES =
      List.of(
          List.of(Keys.HEAP_ENTRIES, Keys.HEAP_SIZE),
          List.of(Keys.TTL, Keys.TTI),
          List.of(Keys.FLASH_PAIR, Keys.OWN_FLASH_SIZE));

  private final Rules rules;
  private final String name;
  private final boolean pinned;
  private final Map<Key<?>, Rule<?>> inForce = new HashMap<>();

  CacheRules(Rules rules, String name) {
    this(rules, name, /* mayPin= */ true);
  }

  CacheRules(Rules rules, String name, boolean mayPin) {
    this.rules = rules;
    this.name = name;
    for (Key<?> key : Keys.all()) {
      if (key.scope() == Key.Scope.CACHE) {
        rules
            .find(key, name)
            .filter(rule -> !rule.value().equals(Optional.empty())) // ttl=none excludes no tti
            .ifPresent(rule -> inForce.put(key, rule));
      }
    }
    Optional<Rule<Boolean>> pin = mayPin ? pinning().filter(Rule::value) : Optional.empty();
    this.pinned = pin.isPresent();
    pin.ifPresent(this::pin);
    ALTERNATIVES.forEach(keys -> keepOne(keys.get(0), keys.get(1)));
  }

  /** Only a rule that spells out the name of Hibernate's timestamps region can unpin it. */
  private Optional<Rule<Boolean>> pinning() {
    Optional<Rule<Boolean>> rule = rules.find(Keys.PINNED, name);
    return HibernateRegions.isTimestamps(name)
        ? rule.filter(r -> HibernateRegions.isTimestamps(r.address().target()))
            .or(() -> Optional.of(HibernateRegions.pin(name)))
        : rule;
  }

  /** Pinning sets broader bounds and lifetimes aside, but not those meant for this very cache. */
  private void pin(Rule<Boolean> pinned) {
    for (Key<?> key : ALTERNATIVES.stream().flatMap(List::stream).toList()) {
      Rule<?> rule = inForce.remove(key);
      if (rule != null && !pinned.outranks(rule) && !rule.value().equals(Keys.NO_PAIR)) {
        throw rule.source()
            .refused(
                "a pinned cache has no bound, no flash and no expiry, and '%s' is pinned by %s"
                    .formatted(name, pinned));
      }
    }
  }

  private void keepOne(Key<?> firstKey, Key<?> secondKey) {
    Rule<?> first = inForce.get(firstKey);
    Rule<?> second = inForce.get(secondKey);
    if (first == null || second == null) {
      return;
    }
    if (Rule.RANK.compare(first, second) == 0) {
      throw second
          .source()
          .refused(
              "a cache takes %s or %s, but there is also %s. Keep one of them"
                  .formatted(firstKey.name(), secondKey.name(), first));
    }
    inForce.remove(first.outranks(second) ? secondKey : firstKey);
  }

  /** Returns the rule that gives this cache a pair of its own, named as the cache is. */
  Optional<Rule<Long>> ownPair() {
    return find(Keys.OWN_FLASH_SIZE).filter(rule -> rule.value() > 0);
  }

  CacheSettings toSettings(boolean hasFlash) {
    String pair =
        value(Keys.OWN_FLASH_SIZE)
            .map(bytes -> bytes > 0 ? name : Keys.NO_PAIR)
            .or(() -> value(Keys.FLASH_PAIR))
            .orElseGet(Keys.FLASH_PAIR::defaultValue);
    return new CacheSettings(
        value(Keys.HEAP_ENTRIES).orElse(null),
        value(Keys.HEAP_SIZE).orElse(null),
        hasFlash && !pinned && !pair.equals(Keys.NO_PAIR) ? pair : null,
        lifetime(Keys.TTL).orElse(null),
        lifetime(Keys.TTI).orElse(null),
        pinned,
        value(Keys.STORE_BY_VALUE).orElse(null),
        value(Keys.STATISTICS).orElse(null),
        value(Keys.MANAGEMENT).orElse(null),
        value(Keys.SERIALIZER).orElseGet(Keys.SERIALIZER::defaultValue),
        value(Keys.ADMISSION).orElseGet(Keys.ADMISSION::defaultValue),
        value(Keys.OFF_HEAP).orElseGet(Keys.OFF_HEAP::defaultValue));
  }

  /** A cache that has no flash is passed over by a broader rule, and refuses a closer one. */
  Durability toDurability() {
    Rule<Boolean> rule = find(Keys.PERSISTENT).filter(Rule::value).orElse(null);
    boolean isNamed = rule != null && rule.address().isExact();
    boolean spills = toSettings(/* hasFlash= */ true).pair() != null;
    if (rule != null && isNamed && !spills) {
      throw rule.source().refused("'" + name + "' is pinned or has no flash, so it cannot persist");
    }
    return new Durability(rule != null && spills, isNamed, value(Keys.VERSION).orElse(""));
  }

  private <T> Optional<Rule<T>> find(Key<T> key) {
    return inForce.containsKey(key) ? rules.find(key, name) : Optional.empty();
  }

  private <T> Optional<T> value(Key<T> key) {
    return find(key).map(Rule::value);
  }

  private Optional<Duration> lifetime(Key<Optional<Duration>> key) {
    return value(key).flatMap(lifetime -> lifetime);
  }
}
