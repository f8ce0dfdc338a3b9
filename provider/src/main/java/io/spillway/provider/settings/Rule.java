package io.spillway.provider.settings;

import java.util.Comparator;

/**
 * A setting that has been understood.
 *
 * @param layer higher is stronger
 */
record Rule<T>(Address address, T value, int layer, Setting source) {
  /** The more specific rule wins; between equally specific ones, that of the stronger layer. */
  static final Comparator<Rule<?>> RANK =
      Comparator.<Rule<?>>comparingInt(rule -> rule.address.specificity())
          .thenComparingInt(Rule::layer);

  static Rule<?> parse(Address address, int layer, Setting source) {
    Type<?> type = address.key().type();
    String text = source.value();
    try {
      text = Placeholders.expand(text);
      return new Rule<Object>(address, type.parse(Text.unquote(text)), layer, source);
    } catch (IllegalArgumentException e) {
      String expansion =
          text.equals(source.value())
              ? ""
              : "it expands to '" + Setting.abbreviate(text) + "', and ";
      throw source.refused(expansion + e.getMessage() + ". Expected " + type.allowed());
    }
  }

  boolean outranks(Rule<?> other) {
    return RANK.compare(this, other) > 0;
  }

  @Override
  public String toString() {
    return source.toString();
  }
}
