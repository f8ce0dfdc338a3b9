package io.spillway.provider.settings;

import static io.spillway.provider.settings.Keys.DEFAULT_PAIR;
import static io.spillway.provider.settings.Keys.NO_PAIR;
import static java.util.stream.Collectors.joining;

import io.spillway.navy.PairConfig;
import io.spillway.navy.blockcache.Eviction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.cache.CacheException;

/** Cuts the device into engine pairs, and refuses a plan that does not fit. */
final class PairPlan {
  private final Rules rules;
  private final long deviceBytes;

  /** By name, so that the layout does not depend on the order in which things were written. */
  private final Map<String, Rule<Long>> sized = new TreeMap<>();

  /** Checks the names of the pairs, which must be right even if flash is off. */
  PairPlan(Rules rules, long deviceBytes) {
    this.rules = rules;
    this.deviceBytes = deviceBytes;
    rules.all(Keys.PAIR_SIZE).forEach(this::declare);
    for (Rule<Long> rule : rules.all(Keys.OWN_FLASH_SIZE)) {
      String cache = rule.address().target();
      if (!rule.address().isExact() || cache.equals(DEFAULT_PAIR)) {
        throw rule.source()
            .refused(
                "a pair of its own is for one cache, named exactly and not 'default'. Set"
                    + " spillway.pairs.NAME.size and select it with flash.pair, or set"
                    + " spillway.flash.size for the whole device");
      }
      new CacheRules(rules, cache).ownPair().ifPresent(this::declare);
    }
    checkNames();
  }

  /** Returns the pairs in their order on the device. */
  List<PairConfig> pairs() {
    long leftBytes = deviceBytes;
    for (Rule<Long> size : sized.values()) {
      leftBytes -= size.value();
      if (leftBytes < 0) {
        throw doesNotFit("they need more than there is. Raise spillway.flash.size or shrink them");
      }
    }
    List<PairConfig> pairs = new ArrayList<>();
    sized.forEach((name, size) -> pairs.add(pair(name, size.value())));
    // Last, so that a smaller device cuts off only the pair whose size changes anyway.
    if (!sized.containsKey(DEFAULT_PAIR)) {
      if (leftBytes >= PairConfig.MIN_BYTES) {
        pairs.add(pair(DEFAULT_PAIR, leftBytes));
      } else if (isDefaultPairUsed()) {
        throw doesNotFit(
            "they leave less than %s for the pair 'default'. Raise spillway.flash.size, or send the other caches elsewhere with spillway.defaults.flash.pair"
                .formatted(Sizes.format(PairConfig.MIN_BYTES)));
      }
    }
    return pairs;
  }

  private void declare(Rule<Long> size) {
    String name = size.address().target();
    if (!size.address().isExact() || name.equalsIgnoreCase(NO_PAIR)) {
      throw size.source().refused("the name of a pair cannot be 'none' or hold a wildcard");
    }
    Rule<Long> other = sized.put(name, size);
    if (other != null) {
      throw size.source().refused("this pair is also sized by " + other + ". Keep one of them");
    }
  }

  private void checkNames() {
    for (Rule<?> rule : rules.in(Key.Scope.PAIR)) {
      requirePair(rule.address().target(), rule);
    }
    for (Rule<String> rule : rules.all(Keys.FLASH_PAIR)) {
      if (!rule.value().equals(NO_PAIR)) {
        requirePair(rule.value(), rule);
      }
    }
  }

  private void requirePair(String name, Rule<?> use) {
    if (!name.equals(DEFAULT_PAIR) && !sized.containsKey(name)) {
      Set<String> known = new TreeSet<>(sized.keySet());
      known.add(DEFAULT_PAIR);
      throw use.source()
          .refused(
              "there is no pair '%s'. The pairs are %s, and the nearest is '%s'. To add one, set %s"
                  .formatted(
                      name,
                      known,
                      Spelling.nearest(name, known),
                      new Address(Keys.PAIR_SIZE, name)));
    }
  }

  private boolean isDefaultPairUsed() {
    List<Rule<String>> choices = rules.all(Keys.FLASH_PAIR);
    return choices.stream().noneMatch(rule -> rule.address().specificity() <= 0)
        || choices.stream().anyMatch(rule -> rule.value().equals(DEFAULT_PAIR));
  }

  private CacheException doesNotFit(String reason) {
    String device =
        rules
            .find(Keys.FLASH_SIZE)
            .map(Rule::toString)
            .orElse("spillway.flash.size=" + Sizes.format(deviceBytes) + " (the default)");
    String shares = sized.values().stream().map(Rule::toString).collect(joining(", "));
    return new CacheException("The pairs " + shares + " do not fit in " + device + ": " + reason);
  }

  private PairConfig pair(String name, long sizeBytes) {
    checkBigHash(name);
    PairConfig standard = PairConfig.of(name, sizeBytes);
    try {
      return new PairConfig(
          name,
          sizeBytes,
          intValue(Keys.REGION_SIZE, name, standard.regionBytes()),
          intValue(Keys.SMALL_PERCENT, name, standard.smallPercent()),
          intValue(Keys.SMALL_MAX_SIZE, name, standard.smallMaxBytes()),
          intValue(Keys.BUCKET_SIZE, name, standard.bucketBytes()),
          intValue(Keys.BLOOM_SIZE, name, standard.bloomBytes()),
          eviction(name),
          usesSlabs(name));
    } catch (IllegalArgumentException e) {
      String settings =
          rules.in(Key.Scope.PAIR).stream()
              .filter(rule -> rule.address().matches(name))
              .map(Rule::toString)
              .collect(joining(", "));
      throw new CacheException(settings + ": " + e.getMessage(), e);
    }
  }

  /** A share of 0 will do: a stronger source may turn off what a weaker one has tuned. */
  private void checkBigHash(String pair) {
    if (rules.find(Keys.SMALL_PERCENT, pair).isPresent()) {
      return;
    }
    for (Key<Long> key : List.of(Keys.SMALL_MAX_SIZE, Keys.BUCKET_SIZE, Keys.BLOOM_SIZE)) {
      Rule<Long> idle = rules.find(key, pair).orElse(null);
      if (idle != null) {
        throw idle.source()
            .refused("BigHash is off until " + new Address(Keys.SMALL_PERCENT, pair) + " is set");
      }
    }
  }

  private boolean usesSlabs(String pair) {
    boolean slabs = rules.value(Keys.LARGE_ENGINE, pair).orElse("").equals("slab");
    for (Key<?> key : List.of(Keys.REGION_SIZE, Keys.EVICTION, Keys.SECTIONS, Keys.REINSERTION)) {
      Type.require(
          !slabs || rules.find(key, pair).isEmpty(), key.name() + " is for large-engine=block");
    }
    return slabs;
  }

  private Eviction eviction(String pair) {
    String name = rules.value(Keys.EVICTION, pair).orElseGet(Keys.EVICTION::defaultValue);
    Eviction standard =
        Eviction.of(Eviction.Kind.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_')));
    Reinsertion reinsertion =
        rules
            .value(Keys.REINSERTION, pair)
            .orElse(new Reinsertion(standard.reinsertHits(), standard.reinsertPercent()));
    return new Eviction(
        standard.kind(),
        intValue(Keys.SECTIONS, pair, standard.sections()),
        reinsertion.hits(),
        reinsertion.percent());
  }

  private int intValue(Key<Long> key, String pair, int byDefault) {
    return rules.value(key, pair).map(Math::toIntExact).orElse(byDefault);
  }
}
