package io.spillway.provider.settings;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The layers of settings, merged and parsed. Immutable. */
final class Rules {
  private final List<Rule<?>> rules;

  /** Takes the layers from weakest to strongest. A value that is overridden is never parsed. */
  Rules(List<List<Setting>> layers) {
    record Written(int layer, Setting setting) {}

    Map<Address, Written> strongest = new LinkedHashMap<>();
    for (int layer = 0; layer < layers.size(); layer++) {
      Map<String, Setting> seen = new HashMap<>();
      for (Setting setting : layers.get(layer)) {
        strongest.put(Address.of(setting), new Written(layer, setting));
        Setting earlier = seen.putIfAbsent(setting.key(), setting);
        if (earlier != null && !earlier.value().equals(setting.value())) {
          throw setting.refused("this key is already set, by " + earlier + ". Keep one of them");
        }
      }
    }
    rules =
        strongest.entrySet().stream()
            .<Rule<?>>map(e -> Rule.parse(e.getKey(), e.getValue().layer, e.getValue().setting))
            .toList();
  }

  List<Rule<?>> in(Key.Scope scope) {
    return rules.stream().filter(rule -> rule.address().key().scope() == scope).toList();
  }

  @SuppressWarnings("unchecked") // a rule's value was parsed by the type of its key
  <T> List<Rule<T>> all(Key<T> key) {
    return rules.stream()
        .filter(rule -> rule.address().key().equals(key))
        .map(rule -> (Rule<T>) rule)
        .toList();
  }

  /** Returns the rule that decides the key for a pair or a cache. */
  <T> Optional<Rule<T>> find(Key<T> key, String name) {
    List<Rule<T>> matching = all(key).stream().filter(r -> r.address().matches(name)).toList();
    Optional<Rule<T>> best = matching.stream().max(Rule.RANK);
    for (Rule<T> rule : matching) {
      Rule<T> winner = best.orElseThrow();
      if (!winner.outranks(rule) && !winner.value().equals(rule.value())) {
        throw rule.source()
            .refused(
                "%s matches the cache '%s' just as closely. Settle it with %s"
                    .formatted(winner, name, new Address(key, name)));
      }
    }
    return best;
  }

  <T> Optional<Rule<T>> find(Key<T> key) {
    return find(key, "");
  }

  <T> Optional<T> value(Key<T> key, String name) {
    return find(key, name).map(Rule::value);
  }

  <T> Optional<T> value(Key<T> key) {
    return value(key, "");
  }

  <T> T valueOrDefault(Key<T> key) {
    return value(key).orElseGet(key::defaultValue);
  }
}
